import { oneLine, shorten } from '../../base/strings.ts';
import { plainText } from '../../engine/text/plain.ts';
import { parseNote } from './note.ts';

const LONGEST_TITLE = 72;

/** A title for text that has none: its opening heading, else its first sentence or clause. */
export function deriveTitle(body: string): string {
  const { visible, summary } = parseNote('Untitled.md', `\n${body}`);
  if (/^\s*# /.test(visible)) return summary.title;
  const line = oneLine(/\S.*/.exec(plainText(visible.slice(0, 5000)))?.[0] ?? '').replace(/\[REDACTED [^\]]*\]/g, '…');
  const [sentence = ''] = line
    .replace(/(?: #[^\s#]+)+$/, '')
    .split(/(?<!\b(?:e\.g|i\.e|vs|etc|Dr|Mrs?|Ms|\w))\.(?: |$)|(?<=[!?]) |。/);
  const clause = /^(.{24,72}?)(?:[,;:]| [-–—]| because| since| so) /.exec(sentence)?.[1];
  const title = sentence.length > LONGEST_TITLE ? (clause ?? shorten(sentence, LONGEST_TITLE)) : sentence;
  return title.replace(/[.:]$/, '') || summary.title;
}
