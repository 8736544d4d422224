const target = document.querySelector('a');
if (target) location.replace(target.href + location.hash);
