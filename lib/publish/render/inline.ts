import type { ElementContent } from 'hast';
import { TAG_NAME } from '../../store/note/markdown/tags.ts';
import { element, splitText, text, textIn } from './tree.ts';

const TAG = new RegExp(`(?<!\\S)(#${TAG_NAME})`, 'u');
const MARKS = /(?<!=)(==)(?!=)/;

/** Wraps what stands between two `==`, which may span other markup. */
export function withHighlights(children: ElementContent[]): ElementContent[] {
  const parts = children.flatMap((child) => (child.type === 'text' ? splitText(child.value, MARKS, text) : child));
  const result: ElementContent[] = [];
  let open = -1;
  parts.forEach((part, at) => {
    const isMark = part.type === 'text' && part.value === '==';
    if (isMark && open !== -1 && /\S$/.test(textIn(parts[at - 1] ?? text('')))) {
      result.push(element('mark', {}, result.splice(open).slice(1)));
      open = -1;
      return;
    }
    if (isMark && /^\S/.test(textIn(parts[at + 1] ?? text('')))) open = result.length;
    result.push(part);
  });
  return result;
}

/** `tags` are those that the scanner found, which leaves out numbers and escaped ones. */
export function withTags(
  value: string,
  tags: Set<string>,
  hrefOf: (tag: string) => string | undefined,
): ElementContent[] {
  return splitText(value, TAG, (written) => {
    if (!tags.has(written.slice(1))) return text(written);
    const href = hrefOf(written.slice(1));
    return element(href ? 'a' : 'span', { className: ['tag'], href }, [text(written)]);
  });
}
