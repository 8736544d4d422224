import { type Range, splice } from '../ranges.ts';
import { CodeFinder } from './code.ts';
import type { Code } from './code-spans.ts';

export interface PrivateTag extends Range {
  /** `words` is an opener such as `<private key file>`, which is more often a placeholder than a tag. */
  kind: 'opener' | 'words' | 'closer';
  code: Code | undefined;
  /** It is spelt `Private`, as a type or a component would be. */
  isCapitalised: boolean;
}

const QUOTED = `"[^"]{0,1000}"|'[^']{0,1000}'`;
const ATTRIBUTE = `\\s+[\\w:.-]+\\s*=\\s*(?:${QUOTED}|[^\\s"'<>=]+)`;
const OPENER = `<private(?:${ATTRIBUTE}){0,100}\\s*(?<!/)>`;
const CLOSER = '</private(?:\\s[^<>]*)?>';
const WORDS = '<private\\s[^<>]*(?<!/)>';
const TAG = new RegExp(`(${OPENER})|(${CLOSER})|${WORDS}`, 'gi');
const FRONTMATTER = /^\ufeff?(---|\+\+\+)[ \t]*\r?\n[\s\S]*?\n\1[ \t]*\r?\n/;
const CAPITALISED = /^<\/?Private/;
const NO_CONTENT = /^[\s`~>]*$/;

/** The tags that are used, not talked about, each with the code that it stands in. */
export function privateTags(text: string): PrivateTag[] {
  if (!mayHoldTag(text)) return [];
  const tags = [...text.matchAll(TAG)].map(({ 0: tag, 1: opener, 2: closer, index }): PrivateTag => {
    const kind = opener ? 'opener' : closer ? 'closer' : 'words';
    return { kind, start: index, end: index + tag.length, code: undefined, isCapitalised: CAPITALISED.test(tag) };
  });
  // To remark a tag on a line of its own opens an HTML block, which would swallow a fence below it.
  const markdown = splice(
    text,
    tags.map(({ start }) => ({ start, end: start + 1, text: 'x' })),
  );
  // In a whole file, the fences and indents of a property must not make code of anything.
  const bodyStart = FRONTMATTER.exec(text)?.[0].length ?? 0;
  const inHead = new CodeFinder(markdown.slice(0, bodyStart));
  const inBody = new CodeFinder(markdown, bodyStart);
  for (const tag of tags) {
    const code = (tag.start < bodyStart ? inHead : inBody).at(tag.start);
    if (tag.start >= bodyStart || code?.kind === 'span') tag.code = code;
  }
  return tags.filter((tag, at) => {
    const sharesCode = tag.code === tags[at - 1]?.code || tag.code === tags[at + 1]?.code;
    return sharesCode || !isAlone(text, tag);
  });
}

/** Every note is asked this, and going from one `<` to the next is faster than a regular expression. */
function mayHoldTag(text: string): boolean {
  for (let at = text.indexOf('<'); at !== -1; at = text.indexOf('<', at + 1)) {
    const name = text[at + 1] === '/' ? at + 2 : at + 1;
    const initial = text[name];
    if ((initial === 'p' || initial === 'P') && text.slice(name, name + 7).toLowerCase() === 'private') return true;
  }
  return false;
}

/** Whether the tag is all that its code holds. */
function isAlone(text: string, { start, end, code }: PrivateTag): boolean {
  if (!code || code.kind === 'indented') return false;
  const before = text.slice(code.start, start);
  const content = code.kind === 'fenced' ? before.replace(/^.*\n/, '') : before;
  return (code.kind === 'span' || code.isBalanced) && NO_CONTENT.test(content + text.slice(end, code.end));
}
