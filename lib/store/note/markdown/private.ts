import type { Range } from '../ranges.ts';
import type { Code } from './code-spans.ts';
import { judgeOpenTag } from './open-tags.ts';
import { type PrivateTag, privateTags } from './private-tags.ts';

export interface PrivateText {
  spans: Range[];
  /** Only the spans that are closed. */
  pairs: Range[];
  /** Where the first opener stands that is never closed, and so hides the rest. */
  unclosedAt?: number;
  /** The first such opener that is surely meant as one. */
  surelyUnclosed?: Range;
  /** Where the first closer outside code stands that closes nothing. */
  strayCloser?: number;
}

/**
 * The `<private>…</private>` spans, in order and apart. A pair counts in code too, and pairs may nest. An opener that
 * is never closed runs to the end, unless it is ordinary text.
 */
export function privateSpans(text: string): Range[] {
  return readPrivate(text).spans;
}

/** The spans, and the tags that look like mistakes. */
export function readPrivate(text: string): PrivateText {
  const tags = privateTags(text);
  if (tags.length === 0) return { spans: [], pairs: [] };
  const pairs = new Pairs();
  // Tags pair among their own first: those of one piece of code, or all that are outside code.
  for (const group of groupedByCode(tags)) {
    pairs.matchCapitalised(group);
    pairs.matchNested(group);
    pairs.matchLeftovers(group, () => true);
  }
  // A stray backtick can put one tag of a pair in code. What is still left over therefore pairs across its edge.
  pairs.matchNested(tags.filter(({ kind, code }) => (kind === 'closer' ? code?.isBalanced === false : !code)));
  pairs.matchLeftovers(tags, (opener, closer) => !closer.code || (isRealOpener(opener) && !!opener.code));

  const left = pairs.unmatched(tags);
  const open = left.filter(({ kind }) => kind !== 'closer');
  const unclosedAt = open.find((tag) => judgeOpenTag(text, tag) !== 'text')?.start;
  const rest = unclosedAt === undefined ? [] : [{ start: unclosedAt, end: text.length }];
  return {
    spans: united([...pairs.spans, ...rest]),
    pairs: united(pairs.spans),
    unclosedAt,
    surelyUnclosed: open.find((tag) => judgeOpenTag(text, tag) === 'real'),
    strayCloser: left.find(({ kind, code }) => kind === 'closer' && !code)?.start,
  };
}

/** The ranges in order, with those that overlap made one. */
export function united(ranges: Range[]): Range[] {
  const result: Range[] = [];
  for (const { start, end } of ranges.toSorted((a, b) => a.start - b.start)) {
    const last = result.at(-1);
    if (last && start < last.end) last.end = Math.max(last.end, end);
    else result.push({ start, end });
  }
  return result;
}

/** Any other opener may be a placeholder or a type, and takes only a closer that is left over. */
function isRealOpener({ kind, isCapitalised }: PrivateTag): boolean {
  return kind === 'opener' && !isCapitalised;
}

function groupedByCode(tags: PrivateTag[]): Iterable<PrivateTag[]> {
  const groups = new Map<Code | undefined, PrivateTag[]>();
  for (const tag of tags) {
    const group = groups.get(tag.code) ?? [];
    group.push(tag);
    groups.set(tag.code, group);
  }
  return groups.values();
}

class Pairs {
  readonly spans: Range[] = [];
  private readonly matched = new Set<PrivateTag>();
  /** Openers with bare words inside another span, where a placeholder is likeliest. */
  private readonly enclosed = new Set<PrivateTag>();

  unmatched(tags: PrivateTag[]): PrivateTag[] {
    return tags.filter((tag) => !this.matched.has(tag));
  }

  /** `<Private>` pairs with `</Private>` first, and in code the two are a component. */
  matchCapitalised(tags: PrivateTag[]): void {
    const open: PrivateTag[] = [];
    for (const tag of tags.filter(({ isCapitalised }) => isCapitalised)) {
      if (tag.kind !== 'closer') {
        if (tag.kind === 'opener' || tag.code) open.push(tag);
        continue;
      }
      const opener = open.pop();
      if (opener?.code) this.matched.add(opener).add(tag);
      else this.match(opener, tag);
    }
  }

  /** Gives each closer the nearest real opener. */
  matchNested(tags: PrivateTag[]): void {
    const open: PrivateTag[] = [];
    for (const tag of this.unmatched(tags)) {
      if (isRealOpener(tag)) open.push(tag);
      else if (tag.kind === 'closer') this.match(open.pop(), tag);
      else if (open.length > 0) this.enclosed.add(tag);
    }
  }

  /**
   * Gives each closer that is left an opener that would otherwise be text. Of several since the last such closer it
   * takes the first, which hides the most.
   */
  matchLeftovers(tags: PrivateTag[], mayPair: (opener: PrivateTag, closer: PrivateTag) => boolean): void {
    const passedOver: PrivateTag[] = [];
    let recent: PrivateTag[] = [];
    for (const tag of this.unmatched(tags)) {
      if (tag.kind !== 'closer') {
        if (!isRealOpener(tag) || tag.code) recent.push(tag);
        continue;
      }
      const candidates = (recent.length > 0 ? recent : passedOver.slice(-1)).filter((opener) => mayPair(opener, tag));
      const opener = candidates.find((candidate) => !this.enclosed.has(candidate)) ?? candidates[0];
      this.match(opener, tag);
      if (opener && recent.length === 0) passedOver.pop();
      for (const other of recent) if (other !== opener) passedOver.push(other);
      recent = [];
    }
  }

  private match(opener: PrivateTag | undefined, closer: PrivateTag): void {
    if (!opener) return;
    this.matched.add(opener).add(closer);
    this.spans.push({ start: opener.start, end: closer.end });
  }
}
