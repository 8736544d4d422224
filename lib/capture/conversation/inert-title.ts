import { brief } from './digest.ts';

/** The place between the two characters that open a wikilink, a link's address, a comment or a closing tag. */
const INSIDE_A_MARK = /(?<=\[)(?=\[)|(?<=\])(?=\()|(?<=%)(?=%)|(?<=<)(?=[!/])/g;

/** Talk as a title. Links and comments count in a property too, where no backslash can escape them. */
export function inertTitle(text: string): string {
  return brief(text, 80).replace(INSIDE_A_MARK, ' ');
}
