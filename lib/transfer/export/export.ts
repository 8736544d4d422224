import { extname } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { SheafError } from '../../base/errors.ts';
import type { Filter } from '../../recall/search/filter.ts';
import { isNotePath } from '../../store/note/paths.ts';
import type { Store } from '../../store/store.ts';
import { resolveUserPath } from '../../store/system/places.ts';
import { save } from './save.ts';
import { Selection } from './selection.ts';
import { csv, jsonLd, jsonLines } from './text-formats.ts';

const WRITERS = {
  jsonl: async (selection) => Readable.from(jsonLines(selection.notes())),
  jsonld: async (selection) => Readable.from(jsonLd(selection.notes())),
  csv: async (selection) => Readable.from(csv(selection.notes())),
  zip: async (selection) => (await import('./bundle.ts')).bundle(selection),
} satisfies Record<string, (selection: Selection) => Promise<Readable>>;

export type ExportFormat = 'jsonl' | 'jsonld' | 'csv' | 'zip';

export interface ExportOptions extends Filter {
  /** Default: by the extension of `out`, else `jsonl`. */
  format?: ExportFormat;
  /** The file to write. */
  out?: string;
  /** Where to write without `out`. It is left open. */
  stream?: NodeJS.WritableStream;
  /** Also private notes and `<private>` spans. */
  private?: boolean;
}

export interface ExportResult {
  format: ExportFormat;
  out?: string;
  /** The export itself, with neither `out` nor `stream`. A zip is in base64. */
  content?: string;
  notes: number;
  attachments: number;
  /** How many were left out. */
  privateNotes: number;
  privateSpans: number;
  warnings: string[];
}

const ALIASES: Record<string, ExportFormat> = { ndjson: 'jsonl', json: 'jsonld' };

function formatOf({ format, out }: ExportOptions): ExportFormat {
  const extension = out ? extname(out).slice(1).toLowerCase() : 'jsonl';
  const name = format ?? ALIASES[extension] ?? extension;
  if (Object.hasOwn(WRITERS, name)) return name as ExportFormat;
  const cause = format ? `There is no format "${format}".` : `The name ${out} does not tell the format.`;
  throw new SheafError('usage', cause, 'Give --format jsonl, jsonld, csv or zip.');
}

/** Writes the notes that match, retired and held ones too, so that an export is a whole copy. */
export async function exportNotes(store: Store, options: ExportOptions = {}): Promise<ExportResult> {
  if (store.access.agent)
    throw new SheafError('forbidden', 'Only a person exports.', 'Ask the user to run sheaf export.');
  const format = formatOf(options);
  const out = options.out ? resolveUserPath(options.out) : undefined;
  if (out && isNotePath(out)) throw new SheafError('usage', `${out} is the name of a note.`, `End it with .${format}.`);
  const withPrivate = options.private === true;
  const own = await store.reviewing().current();
  const selection = new Selection(store, own, withPrivate ? own : await store.viewFor('export', own), options);
  const open = (): Promise<Readable> => WRITERS[format](selection);
  let content: string | undefined;
  if (out) await save(out, open, withPrivate);
  else if (options.stream) await pipeline(await open(), options.stream, { end: false });
  else content = (await buffer(await open())).toString(format === 'zip' ? 'base64' : 'utf8');
  return { format, out, content, ...selection.counts, warnings: selection.warnings() };
}
