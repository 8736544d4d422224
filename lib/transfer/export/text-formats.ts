import { timestamp } from '../../store/note/dates.ts';
import { bytesOfLine, FORMAT_VERSION } from './format.ts';
import type { ExportedNote } from './selection.ts';

const timeText = (time: number | undefined): string | undefined => (time === undefined ? undefined : timestamp(time));

function fieldsOf({ path, summary }: ExportedNote): Record<string, unknown> {
  const { id, title, type, project, status, tags, created, updated } = summary;
  return { path, id, title, type, project, status, tags, created: timeText(created), updated: timeText(updated) };
}

export function* jsonLines(notes: Iterable<ExportedNote>): Generator<string> {
  for (const note of notes) {
    const { properties, text, body, bodyStart, bytes } = note;
    const line = { sheaf: FORMAT_VERSION, ...fieldsOf(note), properties, frontmatter: text.slice(0, bodyStart), body };
    const base64 = bytesOfLine(line)?.equals(bytes) ? undefined : bytes.toString('base64');
    yield `${JSON.stringify({ ...line, base64 })}\n`;
  }
}

export function* jsonLd(notes: Iterable<ExportedNote>): Generator<string> {
  // The context is inline, so that a reader needs no network.
  const context = { '@vocab': 'https://schema.org/', properties: { '@id': 'urn:sheaf:properties', '@type': '@json' } };
  yield `{"@context":${JSON.stringify(context)},"@graph":[`;
  let separator = '\n';
  for (const { path, summary, properties, body } of notes) {
    const node = {
      '@id': `urn:sheaf:note:${encodeURIComponent(path)}`,
      '@type': 'NoteDigitalDocument',
      identifier: summary.id,
      name: summary.title,
      alternateName: summary.aliases,
      genre: summary.type,
      keywords: summary.tags,
      isPartOf: summary.project && { '@type': 'Collection', name: summary.project },
      creativeWorkStatus: summary.status,
      dateCreated: timeText(summary.created),
      dateModified: timeText(summary.updated),
      encodingFormat: 'text/markdown',
      text: body,
      properties,
    };
    yield separator + JSON.stringify(node);
    separator = ',\n';
  }
  yield '\n]}\n';
}

const CSV_COLUMNS = 'path id title type project status tags created updated private properties body'.split(' ');

/** A spreadsheet runs a cell that starts like a formula even when it is quoted, but not after an apostrophe. */
function csvCell(value: unknown): string {
  const text = Array.isArray(value) ? value.join(', ') : String(value ?? '');
  const inert = /^(?:[\t\r]|\s*[=+\-@＝＋－＠])/.test(text) ? `'${text}` : text;
  return `"${inert.replaceAll('"', '""')}"`;
}

export function* csv(notes: Iterable<ExportedNote>): Generator<string> {
  // Without the byte-order mark, Excel reads UTF-8 as the local code page.
  yield `\ufeff${CSV_COLUMNS.join(',')}\r\n`;
  for (const note of notes) {
    const { summary, properties, body } = note;
    const own = { private: summary.private, properties: JSON.stringify(properties), body };
    const fields: Record<string, unknown> = { ...fieldsOf(note), ...own };
    yield `${CSV_COLUMNS.map((column) => csvCell(fields[column])).join(',')}\r\n`;
  }
}
