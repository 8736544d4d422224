import type { Range } from '../ranges.ts';

const DELIMITER_CELL = /^[ \t]*:?-+:?[ \t]*$/;

/** What stands before, between and after the pipes of a table row. A pipe in backticks divides it too. */
export function cellsOf(row: string): Range[] {
  const cells: Range[] = [];
  let start = 0;
  for (const { 0: mark, index } of row.matchAll(/\\[\\|]|\|/g)) {
    if (mark !== '|') continue;
    cells.push({ start, end: index });
    start = index + 1;
  }
  return [...cells, { start, end: row.length }];
}

/** The texts of a row's columns. The pipes at either end of it are optional. */
function columnsOf(row: string): string[] {
  const texts = cellsOf(row).map(({ start, end }) => row.slice(start, end));
  return texts.filter((text, at) => (at > 0 && at < texts.length - 1) || /[^ \t]/.test(text));
}

/** Whether the two lines are the head of a table and the row of dashes below it. */
export function startsTable(head: string, delimiter: string): boolean {
  if (!/[|:]/.test(delimiter)) return false;
  const columns = columnsOf(delimiter);
  return (
    columns.length > 0 &&
    columns.every((text) => DELIMITER_CELL.test(text)) &&
    columnsOf(head).length === columns.length
  );
}
