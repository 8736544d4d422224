import { LruCache } from '../../base/lru-cache.ts';
import type { Database } from './database.ts';

/*
 * Reads doclists straight from FTS4's segment b-trees (https://sqlite.org/fts3.html#data_structures).
 * SQL gives no word positions for a contentless table, and stepping through MATCH rows is ten times slower.
 * Terms are handled as latin1 strings of their UTF-8 bytes, which compare as SQLite compares them.
 */

export class VarintReader {
  readonly bytes: Uint8Array;
  offset: number;

  constructor(bytes: Uint8Array, offset = 0) {
    this.bytes = bytes;
    this.offset = offset;
  }

  get done(): boolean {
    return this.offset >= this.bytes.length;
  }

  next(): number {
    let byte = this.bytes[this.offset++] as number;
    let value = byte & 127;
    for (let shift = 7; byte > 127; shift += 7) {
      byte = this.bytes[this.offset++] as number;
      value |= (byte & 127) << shift;
    }
    return value;
  }
}

interface Segment {
  root: Uint8Array;
  lastLeaf: number;
}

interface Branch {
  height: number;
  firstChild: number;
  /** The lowest term of each child but the first. */
  separators: string[];
}

/** Calls `visit` with each term of a node, in order, until it returns false. Terms share a prefix with the one before. */
function eachTerm(reader: VarintReader, visit: (term: string) => boolean): boolean {
  const text = Buffer.from(reader.bytes.buffer, reader.bytes.byteOffset, reader.bytes.length);
  let term: string | undefined;
  while (!reader.done) {
    const shared = term === undefined ? '' : term.slice(0, reader.next());
    const length = reader.next();
    term = shared + text.toString('latin1', reader.offset, reader.offset + length);
    reader.offset += length;
    if (!visit(term)) return false;
  }
  return true;
}

const RECENT_BLOCK_BYTES = 64_000;

const asBytes = (term: string): string => (/^[ -~]*$/.test(term) ? term : Buffer.from(term).toString('latin1'));
const asText = (bytes: string): string => (/^[ -~]*$/.test(bytes) ? bytes : Buffer.from(bytes, 'latin1').toString());

/** A view of the `terms` table as it is now. Make a new one after any insert. */
export class Segments {
  private readonly database: Database;
  /** Oldest first. Note numbers only grow, so their doclists follow one another in order. */
  private readonly segments: Segment[];
  private readonly branches = new Map<Uint8Array | number, Branch>();
  /** A word's relatives mostly lie in one leaf. */
  private readonly recentBlocks = new LruCache<Uint8Array>(RECENT_BLOCK_BYTES);

  constructor(database: Database) {
    this.database = database;
    this.segments = database
      .rows<[Uint8Array, number]>('SELECT root, leaves_end_block FROM terms_segdir ORDER BY level DESC, idx')
      .map(([root, lastLeaf]) => ({ root, lastLeaf }));
  }

  doclists(term: string): Uint8Array[] {
    const wanted = asBytes(term);
    const found: Uint8Array[] = [];
    for (const segment of this.segments) {
      this.scanFrom(segment, wanted, false, (candidate, doclist) => {
        if (candidate === wanted) found.push(doclist);
        return false;
      });
    }
    return found;
  }

  termsStartingWith(prefix: string): string[] {
    const wanted = asBytes(prefix);
    const terms = new Set<string>();
    for (const segment of this.segments) {
      this.scanFrom(segment, wanted, true, (term) => term.startsWith(wanted) && Boolean(terms.add(asText(term))));
    }
    return [...terms];
  }

  /** Visits the terms from `lowest` on, until `visit` returns false. */
  private scanFrom(
    segment: Segment,
    lowest: string,
    acrossLeaves: boolean,
    visit: (term: string, doclist: Uint8Array) => boolean,
  ): void {
    const scanLeaf = (leaf: Uint8Array): boolean => {
      const reader = new VarintReader(leaf, 1);
      return eachTerm(reader, (term) => {
        const length = reader.next();
        reader.offset += length;
        return term < lowest || visit(term, leaf.subarray(reader.offset - length, reader.offset));
      });
    };
    if (segment.root[0] === 0) {
      scanLeaf(segment.root);
      return;
    }
    let leaf = this.leafFor(segment.root, lowest);
    while (scanLeaf(this.block(leaf)) && acrossLeaves && leaf < segment.lastLeaf) leaf++;
  }

  private leafFor(node: Uint8Array | number, term: string): number {
    const { height, firstChild, separators } = this.branch(node);
    const beyond = separators.findIndex((separator) => separator > term);
    const child = firstChild + (beyond === -1 ? separators.length : beyond);
    return height === 1 ? child : this.leafFor(child, term);
  }

  private branch(node: Uint8Array | number): Branch {
    const known = this.branches.get(node);
    if (known) return known;
    const reader = new VarintReader(typeof node === 'number' ? this.block(node) : node);
    const branch: Branch = { height: reader.next(), firstChild: reader.next(), separators: [] };
    eachTerm(reader, (term) => branch.separators.push(term) > 0);
    this.branches.set(node, branch);
    return branch;
  }

  private block(id: number): Uint8Array {
    const known = this.recentBlocks.get(String(id));
    if (known) return known;
    const block =
      this.database.value<Uint8Array>('SELECT block FROM terms_segments WHERE blockid = ?', id) ?? new Uint8Array();
    this.recentBlocks.set(String(id), block, block.length);
    return block;
  }
}
