import type { Range } from '../ranges.ts';
import type { Code } from './code-spans.ts';
import { type PrivateTag, privateTags } from './private-tags.ts';

export interface PrivateText {
  spans: Range[];
  /** Where the first opener stands that is never closed. */
  unclosedAt?: number;
  /** Where the first closer outside code stands that closes nothing. */
  strayCloser?: number;
}

/**
 * The `<private>…</private>` spans, in order and apart. A pair counts in code too, and pairs may nest. Outside code, an
 * opener that is never closed runs to the end.
 */
export function privateSpans(text: string): Range[] {
  return readPrivate(text).spans;
}

/** The spans, and the tags that look like mistakes. */
export function readPrivate(text: string): PrivateText {
  const tags = privateTags(text);
  if (tags.length === 0) return { spans: [] };
  const pairs = new Pairs();
  // Tags pair among their own first: those of one piece of code, or all that are outside code.
  for (const group of groupedByCode(tags)) {
    pairs.matchNested(group);
    pairs.matchLeftovers(group, () => true);
  }
  // A stray backtick can put one tag of a pair in code. What is still left over therefore pairs across its edge.
  pairs.matchNested(tags.filter(({ kind, code }) => (kind === 'closer' ? code?.isBalanced === false : !code)));
  pairs.matchLeftovers(tags, (opener, closer) => !closer.code || (opener.kind === 'opener' && !!opener.code));

  const left = pairs.unmatched(tags).filter(({ code }) => !code);
  const unclosedAt = left.find(({ kind }) => kind === 'opener')?.start;
  const rest = unclosedAt === undefined ? [] : [{ start: unclosedAt, end: text.length }];
  const strayCloser = left.find(({ kind }) => kind === 'closer')?.start;
  return { spans: united([...pairs.spans, ...rest]), unclosedAt, strayCloser };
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

  /** Gives each closer the nearest real opener. */
  matchNested(tags: PrivateTag[]): void {
    const open: PrivateTag[] = [];
    for (const tag of this.unmatched(tags)) {
      if (tag.kind === 'opener') open.push(tag);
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
        if (tag.kind === 'words' || tag.code) recent.push(tag);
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
