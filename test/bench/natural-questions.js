/** Questions as a web developer would type them, for timing on mdn-content. They have no judged answers. */
export const NATURAL_QUESTIONS = `how do I center an element with flexbox
what is the difference between let and var
how do I make a fetch request with a timeout
why is my promise never resolved
how can I copy text to the clipboard
what does the same-origin policy forbid
how do I sort an array of objects by date
when should I use a WeakMap
how do I make an image responsive
what is the default value of position
how do I read a file that the user dropped on the page
why does this become undefined in a callback
how do I animate the height of a box
which headers does a CORS preflight need
how do I store data offline in the browser
what is a service worker good for
how do I draw a circle on a canvas
how can I tell if an element is visible in the viewport
what does status code 304 mean
how do I format a number as currency
how do I stop a form from submitting
what is event bubbling
how do I make a grid with equal columns
how can I play a sound without an audio element
how do I remove duplicates from an array
what does aria-label do for screen readers
how do I get the current position of the user
why is z-index not working
how do I set a cookie that expires in a week
how do I send a message to a web worker
what is the right way to load a custom font
how do I match the end of a line in a regular expression
how can I detect dark mode in CSS
what is the shadow DOM
how do I cancel a running animation frame
how do I parse the query string of a URL
can I use await outside of a function
how do I truncate text with an ellipsis
what is a content security policy
how do I record video from the camera
how do I make a table header stick while scrolling
what happens when a WebSocket connection closes
how do I deep copy an object
how do I validate an email field without JavaScript
what is the order of specificity for selectors
how do I lazy load images below the fold
how can I generate a secure random token
how do I change the URL without reloading the page
why are floating point sums not exact
how do I add a keyboard shortcut to a button`.split('\n');
