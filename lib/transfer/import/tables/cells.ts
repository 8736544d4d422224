import { parse } from 'csv-parse/sync';
import { MAX_NOTE_BYTES } from '../../../store/note/limits.ts';
import { type BadRow, cleanText } from './table.ts';
import type { Line } from './text.ts';

export interface Cells {
  line: number;
  cells: string[];
}

/** Where a line leaves its record: complete, inside quotes, or with text after a closing quote. */
function scan(text: string, delimiter: string, startsQuoted: boolean): 'complete' | 'open' | 'stray' {
  let isQuoted = startsQuoted;
  for (let at = 0; ; ) {
    if (!isQuoted) {
      while (text[at] === ' ') at++;
      isQuoted = text[at] === '"';
      if (isQuoted) at++;
    }
    if (isQuoted) {
      at = text.indexOf('"', at);
      while (at !== -1 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
      if (at === -1) return 'open';
      at++;
      while (text[at] === ' ') at++;
      if (at < text.length && text[at] !== delimiter) return 'stray';
      isQuoted = false;
    }
    at = text.indexOf(delimiter, at) + 1;
    if (at === 0) return 'complete';
  }
}

/** The cells of a record whose quotes are in order. Setting up a parser for each would take most of the reading time. */
function wellFormedCells(text: string, delimiter: string): string[] {
  const quoted = / *"([^"]*(?:""[^"]*)*)"/y;
  const cells: string[] = [];
  for (let at = 0; ; ) {
    quoted.lastIndex = at;
    const inner = quoted.exec(text)?.[1];
    const end = text.indexOf(delimiter, inner === undefined ? at : quoted.lastIndex);
    cells.push(inner?.replaceAll('""', '"') ?? text.slice(at, end === -1 ? undefined : end));
    if (end === -1) return cells;
    at = end + 1;
  }
}

function split({ line, text }: Line, delimiter: string, isStray = false): Cells | BadRow {
  try {
    const cells = isStray
      ? (parse(text, { delimiter, relax_quotes: true })[0] ?? [])
      : wellFormedCells(text, delimiter);
    return { line, cells: cells.map(cleanText) };
  } catch {
    return { line, problem: 'Its quotes do not pair up. Write a quote inside a cell as "".' };
  }
}

/** Records are parsed one by one, because a parser of the whole file lets an unclosed quote swallow all that follow. */
export async function* cellsOf(lines: AsyncIterable<Line>, delimiter: string): AsyncGenerator<Cells | BadRow> {
  let open: Line[] = [];
  let size = 0;

  function* giveUp(): Generator<Cells | BadRow> {
    const [first, ...rest] = open;
    open = [];
    size = 0;
    if (first) yield { line: first.line, problem: 'A quote is never closed. Close it, or remove it.' };
    for (const line of rest) yield* take(line);
  }

  function* take(next: Line): Generator<Cells | BadRow> {
    const [first] = open;
    const state = scan(next.text, delimiter, first !== undefined);
    if (!first && state !== 'open') return yield split(next, delimiter, state === 'stray');
    open.push(next);
    size += next.text.length;
    if (state === 'stray' || size > MAX_NOTE_BYTES) return yield* giveUp();
    if (!first || state === 'open') return;
    yield split({ line: first.line, text: open.map(({ text }) => text).join('\n') }, delimiter);
    open = [];
    size = 0;
  }

  for await (const line of lines) for (const record of take(line)) yield record;
  while (open.length > 0) yield* giveUp();
}
