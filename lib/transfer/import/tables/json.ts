import { SheafError } from '../../../base/errors.ts';
import { elementsOf } from './json-elements.ts';
import { cleanText, columnKeys, type Row, type Table } from './table.ts';
import { chunksOf, firstOf, type Line, linesOf, type TextFile } from './text.ts';

/** Quotes the whole numbers that would lose digits, as long ids do. */
function withExactNumbers(text: string): string {
  if (!/\d{16}/.test(text)) return text;
  return text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g, (token) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : token,
  );
}

/** Python writes NaN and Infinity, and people leave a comma before a closing bracket. */
function parseLeniently(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const mend = (token: string): string => {
      if (token.startsWith('"')) return token;
      return token === ',' ? '' : `"${token}"`;
    };
    return JSON.parse(text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|,(?=\s*[\]}])|NaN|-?Infinity/g, mend));
  }
}

function rowOf({ line, text }: Line): Row {
  let record: unknown;
  try {
    record = parseLeniently(withExactNumbers(text.trim().replace(/,$/, '')));
  } catch {
    return { line, problem: 'It is not valid JSON, or is cut off. Check its quotes, commas and brackets.' };
  }
  if (typeof record !== 'object' || record === null || Array.isArray(record))
    return { line, problem: 'It is not an object. Write a record as {"title": "…"}.' };
  const values = Object.values(record).map((value) => (typeof value === 'string' ? cleanText(value) : value));
  return { line, values: new Map(columnKeys(Object.keys(record)).map((key, index) => [key, values[index]])) };
}

async function* wholeFile(file: TextFile): AsyncGenerator<Row> {
  const chunks = await firstOf(chunksOf(file), Number.POSITIVE_INFINITY);
  yield rowOf({ line: 1, text: chunks.join('') });
}

export async function jsonTable(file: TextFile): Promise<Table> {
  const start = (await firstOf(chunksOf(file), 2)).join('').trimStart();
  const isNamedLines = /\.(?:jsonl|ndjson)$/i.test(file.path) && !/^(?:\[|\{ *\n)/.test(start);
  if (!start || isNamedLines || /^\{.*\}\s*\n\s*\{/.test(start)) {
    async function* rows(): AsyncGenerator<Row> {
      for await (const line of linesOf(file)) if (line.text.trim()) yield rowOf(line);
    }
    return { rows, notices: [] };
  }
  const isWrapped = !start.startsWith('[');
  const lists = new Set<string | undefined>();
  if (isWrapped) {
    for await (const { list, text } of elementsOf(file, true)) if (text.startsWith('{')) lists.add(list);
    if (lists.size === 0) return { rows: () => wholeFile(file), notices: [] };
    if (lists.size > 1) {
      const cause = `${file.path} holds several lists of records: ${[...lists].join(', ')}.`;
      throw new SheafError('ambiguous', cause, 'Save the one that you want as a file of its own.');
    }
  }
  const [list] = lists;
  async function* rows(): AsyncGenerator<Row> {
    for await (const element of elementsOf(file, isWrapped)) if (element.list === list) yield rowOf(element);
  }
  return { rows, notices: isWrapped ? [`The records are those in "${list}".`] : [] };
}
