import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { messageOf, SheafError } from '../../base/errors.ts';
import { decode } from '../../store/note/encoding.ts';
import { composeNote } from '../../store/note/frontmatter/edit.ts';
import { isProperties, type Properties, readYaml } from '../../store/note/frontmatter/yaml-values.ts';
import { isNotePath } from '../../store/note/paths.ts';
import { property, textOf, textsOf } from '../../store/note/properties.ts';

export interface Question {
  text: string;
  /** The gain of each note that answers, by any name of it. */
  judged: Map<string, number>;
}

/** Notes with their own questions. */
export interface Collection {
  notes: Map<string, Buffer>;
  questions: Question[];
}

function textIn(file: string): string {
  const bytes = readFileSync(file);
  return decode(file.endsWith('.gz') ? gunzipSync(bytes) : bytes, file).text;
}

function recordsIn(file: string): Properties[] {
  const invalid = (cause: string): SheafError =>
    new SheafError('invalid', `${file}${cause}.`, "Sheaf's docs/ranking.md shows the format.");
  const text = textIn(file);
  if (/\.(?:jsonl|ndjson)(?:\.gz)?$/i.test(file)) {
    return text.split('\n').flatMap((line, at) => {
      try {
        return line.trim() ? [JSON.parse(line)] : [];
      } catch (error) {
        throw invalid(`, line ${at + 1}: ${messageOf(error)}`);
      }
    });
  }
  const { value, error, line } = readYaml(text);
  if (error) throw invalid(`, line ${line}: ${error}`);
  if (!Array.isArray(value) || !value.every(isProperties)) throw invalid(' is not a list of questions');
  return value;
}

/** A YAML, JSON or JSON Lines list of `{query, notes}`, where `notes` lists names or maps each to its gain. */
export function readQuestions(file: string): Question[] {
  return recordsIn(file).map((record, at) => {
    const first = (...keys: string[]): unknown =>
      keys.map((key) => property(record ?? {}, key)).find((value) => value !== undefined);
    const text = textOf(first('query', 'question'));
    const notes = first('notes', 'expected', 'relevant');
    const judged = new Map(
      isProperties(notes)
        ? Object.entries(notes).map(([name, gain]) => [name, Number(gain)])
        : textsOf(notes).map((name) => [name, 1]),
    );
    if (text && judged.size > 0) return { text, judged };
    throw new SheafError(
      'invalid',
      `${file}: question ${at + 1} lacks a query or its notes.`,
      'Write each as {query: "…", notes: ["…"]}.',
    );
  });
}

function fileIn(folder: string, ...names: string[]): string {
  const found = names.flatMap((name) => [name, `${name}.gz`]).find((name) => existsSync(join(folder, name)));
  if (!found)
    throw new SheafError(
      'not_found',
      `${folder} has no ${names[0]}.`,
      'A BEIR folder holds corpus.jsonl, queries.jsonl and qrels/test.tsv.',
    );
  return join(folder, found);
}

/** A folder in BEIR's layout. Questions with a `group` search only the documents of that group. */
export function readBeir(folder: string): Collection[] {
  const pathOf = (id: unknown): string => (isNotePath(String(id)) ? String(id) : `${id}.md`);
  const gains = new Map<string, Map<string, number>>();
  for (const line of textIn(fileIn(folder, 'qrels/test.tsv', 'qrels.tsv', 'qrels/dev.tsv')).split('\n')) {
    const [question = '', document, gain] = line.split('\t').map((cell) => cell.trim());
    if (Number(gain) > 0) gains.set(question, (gains.get(question) ?? new Map()).set(pathOf(document), Number(gain)));
  }
  const documents = recordsIn(fileIn(folder, 'corpus.jsonl'));
  const questions = recordsIn(fileIn(folder, 'queries.jsonl')).filter(({ _id }) => gains.has(String(_id)));
  const noteOf = ({ _id, title, text, date }: Properties): [string, Buffer] => [
    pathOf(_id),
    Buffer.from(isNotePath(String(_id)) ? String(text) : composeNote({ title, created: date }, String(text))),
  ];
  return [...new Set(questions.map(({ group }) => group))].map((group) => ({
    notes: new Map(documents.filter((document) => group === undefined || document.group === group).map(noteOf)),
    questions: questions
      .filter((question) => question.group === group)
      .map(({ _id, text }) => ({ text: String(text), judged: gains.get(String(_id)) ?? new Map() })),
  }));
}
