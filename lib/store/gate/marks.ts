import type { Frontmatter } from '../note/frontmatter/read.ts';
import { readPrivate } from '../note/markdown/private.ts';
import type { Outline } from '../note/markdown/scan.ts';
import { hiddenRanges } from '../note/markdown/without-hidden.ts';
import { flagOf, textOf, textsOf } from '../note/properties.ts';
import { syncCopyAt } from '../note/sync-copy.ts';
import { findCredentials } from '../secrets/credentials.ts';
import { type WrittenEntry, writtenEntries } from './written-entries.ts';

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
  /** Without one, the note's own words are the reason. */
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
  { key: 'published', isSetBy: isNo },
  { key: 'dg-publish', isSetBy: isNo },
  { key: 'public', isSetBy: isNo },
  { key: 'share', isSetBy: isNo },
  { key: 'unlisted', isSetBy: isYes, reason: 'unlisted' },
  { key: 'hidden', isSetBy: isYes, reason: 'hidden' },
  { key: 'headless', isSetBy: isYes, reason: 'headless' },
  { key: 'visibility', isSetBy: oneOf('hidden', 'unlisted', 'internal'), reason: 'visibility' },
];

const UNREVIEWED: Mark = { key: 'review', isSetBy: oneOf('pending', 'held', 'rejected') };
const DRAFTS_FOLDER = /(?:^|\/)_drafts\//i;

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
  const findWritten = (mark: Mark): WrittenEntry | undefined =>
    written.find(({ key, value, isMeant }) => key === mark.key && (isMeant ? sets(mark, value) : mark.isSetBy(value)));
  const isSet = (mark: Mark): boolean => isStated(mark) || findWritten(mark) !== undefined;

  const explain = ({ key, quote, parent, isExported }: WrittenEntry): string => {
    if (isExported) return `it says "${quote}" in an export`;
    if (problem) return `it says "${quote}", and ${problem}`;
    if (parent) return `it says "${quote}" inside "${parent}", perhaps because of a stray indent`;
    const other = written.findLast((entry) => entry.key === key && entry.quote !== quote);
    if (other && valuesOf(key).length > 0) return `it says both "${quote}" and "${other.quote}"`;
    return `it says "${quote}" where that is not a property, perhaps because of a wrong fence or a line above it`;
  };
  const findDoubt = (): string | undefined => {
    const entry = PRIVATE.map(findWritten).find(Boolean);
    if (entry) return explain(entry);
    if (outline.strayCloser !== undefined) return 'it closes a `<private>` span that it never opens';
    if (hasBrokenSpan(textsOf(properties)))
      return 'a `<private>` span in its frontmatter does not close in the same value';
    return findCredentials(path).length > 0 ? 'its name holds a credential' : undefined;
  };
  const findUnpublished = (): string | undefined => {
    if (problem) return 'its frontmatter cannot be read';
    if (DRAFTS_FOLDER.test(path)) return 'draft';
    const mark = NOT_PUBLIC.find(isSet);
    return mark && (mark.reason ?? findWritten(mark)?.quote ?? `${mark.key}: ${valuesOf(mark.key).join(', ')}`);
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
    isConflictCopy: valuesOf('conflict_of').length > 0 || syncCopyAt(path) !== undefined || undefined,
    hidesProject: hiddenRanges(project).length > 0 || undefined,
  };
}
