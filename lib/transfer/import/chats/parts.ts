import { createReadStream, createWriteStream, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { sourceOf } from '../sources.ts';
import { DEFAULT_MAX_BYTES, type ZipEntry, zipEntries } from '../zip.ts';

/** One JSON file of an export. */
export interface Part {
  name: string;
  bytes: AsyncIterable<Buffer>;
}

/** What may still be unpacked, by all the archives of an export together. */
interface Budget {
  left: number;
}

const PART = /(?:^|\/)conversations(?:-\d+)?\.(?:json|zip)$/i;
const ZIP = /\.zip$/i;
const MAX_NESTING = 2;

/** The conversation files of an export: a JSON file, a folder, a zip, or zips within those. */
export async function* partsOf(location: string, maxBytes: number = DEFAULT_MAX_BYTES): AsyncIterable<Part> {
  const budget: Budget = { left: maxBytes };
  for (const file of statSync(location).isDirectory() ? filesIn(location) : [location]) {
    if (ZIP.test(file)) yield* partsOfZip(file, sourceOf(file), budget, 0);
    else yield { name: sourceOf(file), bytes: createReadStream(file) };
  }
}

function filesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && PART.test(entry.name))
    .map(({ name }) => join(folder, name))
    .sort();
}

async function* bytesOf(entry: ZipEntry, budget: Budget): AsyncIterable<Buffer> {
  for await (const chunk of await entry.open()) {
    budget.left -= chunk.length;
    yield chunk;
  }
}

async function* partsOfZip(file: string, name: string, budget: Budget, depth: number): AsyncIterable<Part> {
  for await (const entry of zipEntries(file, Math.max(budget.left, 0))) {
    if (!PART.test(entry.name)) continue;
    const part: Part = { name: `${name}/${entry.name}`, bytes: bytesOf(entry, budget) };
    if (!ZIP.test(entry.name)) yield part;
    else if (depth < MAX_NESTING) yield* partsOfInnerZip(part, budget, depth + 1);
  }
}

/** A zip is read from its end, so an inner one has to be on disk. */
async function* partsOfInnerZip({ name, bytes }: Part, budget: Budget, depth: number): AsyncIterable<Part> {
  const folder = mkdtempSync(join(tmpdir(), 'sheaf-import-'));
  try {
    const file = join(folder, 'conversations.zip');
    await pipeline(bytes, createWriteStream(file));
    yield* partsOfZip(file, name, budget, depth);
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
