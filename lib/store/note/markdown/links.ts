import type { Range } from '../ranges.ts';

export interface Link extends Range {
  kind: 'wiki' | 'markdown';
  embed: boolean;
  /** The file it names, decoded. Empty for a link within the note. */
  target: string;
  /** A heading or `^block`, without the `#`. */
  anchor: string;
  label: string;
  /** Where the target is written, so that a move can replace just that. */
  targetRange: Range;
}

/** Reads `[[target#anchor|label]]` or its embed form, found at `start`. */
export function wikilinkAt(written: string, start: number): Link {
  const embed = written.startsWith('!');
  const open = embed ? 3 : 2;
  // In a table the pipe is escaped.
  const [, target = '', anchor = '', label = ''] =
    /^(.*?)(?:#(.*?))?(?:\\?\|(.*))?$/s.exec(written.slice(open, -2)) ?? [];
  // Space beside the target may be a blanked comment, which a move must keep.
  const targetStart = start + open + target.length - target.trimStart().length;
  return {
    kind: 'wiki',
    embed,
    target: target.trim(),
    anchor: anchor.trim(),
    label: label.trim(),
    start,
    end: start + written.length,
    targetRange: { start: targetStart, end: targetStart + target.trim().length },
  };
}

export function wikilinksIn(text: string): Link[] {
  return [...text.matchAll(/!?\[\[[^[\]\n]+\]\]/g)].map((match) => wikilinkAt(match[0], match.index));
}

/** A markdown link to `destination`, which is written at `at`. A link that leaves the vault gives nothing. */
export function markdownLink(
  destination: string,
  at: number,
  whole: Range,
  label: string,
  embed: boolean,
): Link | undefined {
  const bracketed = destination.startsWith('<');
  const address = bracketed ? destination.slice(1, -1) : destination;
  if (address === '' || /^(?:[a-z][a-z\d+.-]*:|\/\/)/i.test(address)) return undefined;
  const hash = address.indexOf('#');
  const written = hash === -1 ? address : address.slice(0, hash);
  const start = at + (bracketed ? 1 : 0);
  return {
    kind: 'markdown',
    embed,
    target: unescaped(written),
    anchor: hash === -1 ? '' : unescaped(address.slice(hash + 1)),
    label,
    start: whole.start,
    end: whole.end,
    targetRange: { start, end: start + written.length },
  };
}

function unescaped(address: string): string {
  if (!/[%\\]/.test(address)) return address;
  const bare = address.replace(/\\([^\w\s])/g, '$1');
  try {
    return decodeURIComponent(bare);
  } catch {
    // A lone % is part of the name.
    return bare.replaceAll('%20', ' ');
  }
}
