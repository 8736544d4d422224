import { lineEnd, lineStart } from '../note/ranges.ts';
import type { Credential } from './credential.ts';
import { HAS_KEYWORD, namesSecret } from './label-names.ts';
import { holdsSecret, valueAt } from './values.ts';

const RULE_ROW = /^[ \t|:-]*\r?$/;
const LONGEST_HEADER = 40;

/** Where each cell's text starts, and the text. */
function cellsOf(text: string, start: number): [offset: number, cell: string][] {
  const row = text.slice(start, lineEnd(text, start));
  let offset = start;
  return row.split(/(?<!\\)\|/).map((cell) => {
    const cellStart = offset + cell.length - cell.trimStart().length;
    offset += cell.length + 1;
    return [cellStart, cell.trim()];
  });
}

/** Random values in a markdown table, below a header such as "Password". */
export function findInColumns(text: string): Credential[] {
  const found: Credential[] = [];
  for (let at = text.indexOf('|'); at !== -1; at = text.indexOf('|', at)) {
    const start = lineStart(text, at);
    at = lineEnd(text, at);
    const line = text.slice(start, at);
    if (start === 0 || !line.includes('-') || !RULE_ROW.test(line)) continue;
    const headerStart = lineStart(text, start - 1);
    if (!HAS_KEYWORD.test(text.slice(headerStart, start))) continue;
    const isSecretColumn = cellsOf(text, headerStart).map(
      ([, header]) => header.length <= LONGEST_HEADER && namesSecret(header),
    );
    if (!isSecretColumn.includes(true)) continue;
    for (; at < text.length; at = lineEnd(text, at + 1)) {
      const cells = cellsOf(text, at + 1);
      if (cells.length < 2) break;
      for (const [column, [offset, cell]] of cells.entries()) {
        const value = isSecretColumn[column] ? valueAt(cell, 0) : undefined;
        if (value && holdsSecret(cell, value))
          found.push({ kind: 'secret', start: offset + value.start, end: offset + value.end });
      }
    }
  }
  return found;
}
