import type { Frontmatter } from '../note/frontmatter/read.ts';
import { readPrivate } from '../note/markdown/private.ts';
import type { Outline } from '../note/markdown/scan.ts';
import { hiddenRanges } from '../note/markdown/without-hidden.ts';
import { flagOf, textOf, textsOf } from '../note/properties.ts';
import { findCredentials } from '../secrets/credentials.ts';

/** What a note says about who may see it, in Sheaf's words or another tool's. */
export interface Marks {
  private?: boolean;
  /** Why it counts as private, where it does not plainly say so. */
  doubt?: string;
  /** Why it is not for the public. */
  unpublished?: string;
  /** It asks to be published, though notes of its type are not. */
  wantsPublishing?: boolean;
  /** The other side of a clash, which may show what the note in place hides. */
  isConflictCopy?: boolean;
  /** It belongs to a project whose name is hidden, and so to nobody's scope. */
  hidesProject?: boolean;
}

type Test = (value: string) => boolean;
const isYes: Test = (value) => flagOf(value) === true;
const isNo: Test = (value) => flagOf(value) === false;
const oneOf =
  (...words: string[]): Test =>
  (value) =>
    words.includes(value.toLowerCase());

interface Mark {
  key: string;
  /** Whether a value surely sets the mark. */
  isSetBy: Test;
  /** With this, every other value sets it too: a misspelt yes must not publish a note. */
  isClearedBy?: Test;
  reason?: string;
}

const PRIVATE: Mark[] = [
  { key: 'private', isSetBy: isYes, isClearedBy: isNo },
  { key: 'visibility', isSetBy: oneOf('private', 'secret') },
];

const NOT_PUBLIC: Mark[] = [
  { key: 'draft', isSetBy: isYes, isClearedBy: isNo, reason: 'draft' },
  { key: 'publish', isSetBy: isNo, isClearedBy: isYes, reason: 'publish: false' },
  // Often a date, which is no mark.
  { key: 'published', isSetBy: isNo, reason: 'published: false' },
  { key: 'dg-publish', isSetBy: isNo, reason: 'dg-publish: false' },
  { key: 'public', isSetBy: isNo, reason: 'public: false' },
  { key: 'share', isSetBy: isNo, reason: 'share: false' },
  { key: 'unlisted', isSetBy: isYes, reason: 'unlisted' },
  { key: 'hidden', isSetBy: isYes, reason: 'hidden' },
  { key: 'headless', isSetBy: isYes, reason: 'headless' },
  { key: 'visibility', isSetBy: oneOf('hidden', 'unlisted', 'internal'), reason: 'visibility' },
];

const UNREVIEWED: Mark = { key: 'review', isSetBy: oneOf('pending', 'held', 'rejected') };
const DRAFTS_FOLDER = /(?:^|\/)_drafts\//i;

/** A key and the first word of its value, as YAML, TOML, JSON or Logseq write them. */
const WRITTEN_ENTRY = /(?:^|[{,])[ \t]*["']?([\w-]+)["']?[ \t]*(?:::?|=)[ \t]*["']?([^\s"',}#]*)/gm;
const FENCE = /^\s*(?:[-+;—–]{2,}\w*|[{}])\s*$/;
const ENTRY = /^["']?[\w-]+["']?[ \t]*[:=]/;
const COMMENT_OR_BLANK = /^\s*(?:$|#|<!--)/;
const CONTINUATION = /^(?:\s|- |\[)/;

/** The lines at the top of a body that look like frontmatter which went wrong: a bad fence, none, or a second block. */
function strayFrontmatter(body: string): string {
  let isFenced = false;
  let end = 0;
  for (const { 0: line, index } of body.matchAll(/^.*/gm)) {
    isFenced ||= FENCE.test(line);
    const continues = isFenced && (FENCE.test(line) || CONTINUATION.test(line));
    if (!continues && !ENTRY.test(line) && !COMMENT_OR_BLANK.test(line)) break;
    end = index + line.length;
  }
  return body.slice(0, end);
}

/** A parser keeps one of two equal keys, and none of a broken block, so the text is asked as well. */
function writtenEntries(text: string, { block, bodyStart, problem }: Frontmatter): [key: string, value: string][] {
  const head = block ? text.slice(block.start, block.end) : '';
  const rest = problem && !block ? text : strayFrontmatter(text.slice(bodyStart));
  return [...`${head}\n${rest}`.matchAll(WRITTEN_ENTRY)].map(([, key = '', value = '']) => [key.toLowerCase(), value]);
}

/** A span that opens in one property may be meant to close in another, or in the body. */
function hasBrokenSpan(texts: string[]): boolean {
  return texts.some((text) => {
    const { unclosedAt, strayCloser } = readPrivate(text);
    return unclosedAt !== undefined || strayCloser !== undefined;
  });
}

export function marksOf(path: string, text: string, frontmatter: Frontmatter, outline: Outline): Marks {
  const { properties, problem } = frontmatter;
  const parsed = Object.entries(properties).map(([key, value]) => ({ key: key.toLowerCase(), value }));
  const written = writtenEntries(text, frontmatter);
  const valuesOf = (name: string): string[] => parsed.flatMap(({ key, value }) => (key === name ? textsOf(value) : []));
  const sets = ({ isSetBy, isClearedBy }: Mark, value: string): boolean =>
    isClearedBy ? !isClearedBy(value) : isSetBy(value);
  const isStated = (mark: Mark): boolean => valuesOf(mark.key).some((value) => sets(mark, value));
  const isWritten = (mark: Mark): boolean =>
    written.some(([key, value]) => key === mark.key && (problem ? sets(mark, value) : mark.isSetBy(value)));
  const isSet = (mark: Mark): boolean => isStated(mark) || isWritten(mark);

  const findDoubt = (): string | undefined => {
    if (PRIVATE.some(isWritten)) {
      if (problem) return `it says "private", and ${problem}`;
      return valuesOf('private').length > 0
        ? 'it says both "private: true" and "private: false"'
        : 'it says "private: true" where that is not a property, perhaps because of a stray indent or a wrong fence';
    }
    if (outline.strayCloser !== undefined) return 'it closes a <private> span that it never opens';
    if (hasBrokenSpan(textsOf(properties)))
      return 'a <private> span in its frontmatter does not close in the same value';
    return findCredentials(path).length > 0 ? 'its name holds a credential' : undefined;
  };
  const findUnpublished = (): string | undefined => {
    if (problem) return 'its frontmatter cannot be read';
    if (DRAFTS_FOLDER.test(path)) return 'draft';
    return NOT_PUBLIC.find(isSet)?.reason;
  };

  const isPlainlyPrivate = PRIVATE.some(isStated);
  const doubt = isPlainlyPrivate ? undefined : findDoubt();
  const project = textOf(parsed.find(({ key }) => key === 'project')?.value) ?? '';
  const isReviewInDoubt = isSet(UNREVIEWED) && !UNREVIEWED.isSetBy(valuesOf('review').at(-1) ?? '');
  return {
    private: isPlainlyPrivate || doubt !== undefined || undefined,
    doubt,
    unpublished: findUnpublished() ?? (isReviewInDoubt ? 'unreviewed' : undefined),
    wantsPublishing: valuesOf('publish').some(isYes) || undefined,
    isConflictCopy: valuesOf('conflict_of').length > 0 || undefined,
    hidesProject: hiddenRanges(project).length > 0 || undefined,
  };
}
