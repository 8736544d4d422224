import { type Cells, cellsOf } from './cells.ts';
import { columnKey, columnKeys, type Row, type Table } from './table.ts';
import { firstOf, type Line, linesOf, type TextFile } from './text.ts';

const SAMPLE_LINES = 200;
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t ]*$/i;

const widthOf = ({ cells }: Cells): number => cells.findLastIndex(Boolean) + 1;

/** The commonest of the widths above one, and how many rows have it. */
function usualWidth(widths: number[]): { width: number; count: number } {
  const counts = new Map<number, number>();
  for (const width of widths) if (width > 1) counts.set(width, (counts.get(width) ?? 0) + 1);
  const [width, count] = [...counts].sort((a, b) => b[1] - a[1])[0] ?? [1, 0];
  return { width, count };
}

async function sampleRows(lines: Line[], delimiter: string): Promise<Cells[]> {
  async function* replay(): AsyncGenerator<Line> {
    yield* lines.filter(({ text }) => !SEPARATOR_LINE.test(text));
  }
  const rows = await firstOf(cellsOf(replay(), delimiter), SAMPLE_LINES);
  return rows.filter((row): row is Cells => 'cells' in row && widthOf(row) > 0);
}

/** The delimiter that gives the most rows one width. Commas lose a tie, since text and numbers hold them too. */
async function guessDelimiter(lines: Line[], fallback: string): Promise<string> {
  let best = { delimiter: fallback, count: 0 };
  for (const delimiter of ['\t', ';', ',', '|']) {
    const rows = await sampleRows(lines, delimiter);
    const { count } = usualWidth(rows.map(({ cells }) => cells.length));
    const isCredible = delimiter === fallback || count * 3 > rows.length;
    if (isCredible && count > best.count) best = { delimiter, count };
  }
  return best.delimiter;
}

/** A title above the header is narrower than the table. */
function findHeader(rows: Cells[]): Cells | undefined {
  const { width, count } = usualWidth(rows.map(widthOf));
  const isWide = (row: Cells): boolean => widthOf(row) >= width && row.cells.filter(Boolean).length > 1;
  const isSingleColumn = rows.filter(({ cells }) => cells.length === 1).length > Math.max(3, count * 2);
  const index = isSingleColumn ? 0 : Math.max(0, rows.findIndex(isWide));
  // A header may leave its last column unnamed.
  const above = rows[index - 1];
  const isShortHeader = above && width > 3 && above.cells.filter(Boolean).length === width - 1;
  return isShortHeader ? above : rows[index];
}

export async function delimitedTable(file: TextFile): Promise<Table> {
  const lines = await firstOf(linesOf(file), SAMPLE_LINES);
  const declared = SEPARATOR_LINE.exec(lines[0]?.text ?? '')?.[1];
  const delimiter = declared ?? (await guessDelimiter(lines, /\.(?:tsv|tab)$/i.test(file.path) ? '\t' : ','));
  const sample = await sampleRows(lines, delimiter);
  const header = findHeader(sample) ?? { line: 0, cells: [] };
  const keys = columnKeys(header.cells);
  const names = header.cells.map(columnKey);

  const notices: string[] = [];
  if (sample[0] && sample[0] !== header)
    notices.push(`The header is line ${header.line}; what is above it is left out.`);
  if (names.some((name) => /^[\d.,/-]+$|.@.+\./.test(name)))
    notices.push(`Line ${header.line} was taken as the header, but looks like data. If it is, add a header above it.`);
  const repeated = keys.filter((key, index) => names[index] && names[index] !== key);
  if (repeated.length > 0) notices.push(`The header repeats a name, so these were numbered: ${repeated.join(', ')}.`);

  async function* rows(): AsyncGenerator<Row> {
    for await (const row of cellsOf(linesOf(file), delimiter)) {
      if ('problem' in row) {
        yield row;
        continue;
      }
      const { line, cells } = row;
      const width = widthOf(row);
      const isHeaderAgain = width > 1 && cells.every((cell, index) => columnKey(cell) === (names[index] ?? ''));
      const isFence = cells.length === 1 && /^```\w*$/.test(cells[0] ?? '');
      if (line <= header.line || width === 0 || isHeaderAgain || isFence) continue;
      if (width > keys.length) {
        const cure = `Put quotes around a cell that holds ${JSON.stringify(delimiter)}.`;
        yield { line, problem: `It has ${width} cells, and the header has ${keys.length}. ${cure}` };
      } else yield { line, values: new Map(keys.map((key, index) => [key, cells[index] ?? ''])) };
    }
  }
  return { rows, delimiter, notices };
}
