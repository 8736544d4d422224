import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import glob from 'fast-glob';

export const SETS = ['scifact', 'cranfield', 'locomo', 'obsidian-help-qa', 'aws-guides', 'xquad'];

export function unpack({ data, scratch }, name) {
  if (!existsSync(join(scratch, name)))
    execFileSync('tar', ['-xf', join(data, 'vaults', `${name}.tar.xz`), '-C', scratch]);
  return join(scratch, name);
}

export function readNotes(folder) {
  return glob
    .sync('**/*.md', { cwd: folder })
    .sort()
    .map((path) => {
      const text = readFileSync(join(folder, path), 'utf8');
      return { path, text, title: /^title: *["']?(.*?)["']?$/m.exec(text)?.[1] ?? path };
    });
}

export function writeNotes(folder, notes) {
  for (const { path, text } of notes) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}

/** `count` items, evenly spread. */
export function spread(items, count) {
  return Array.from(
    { length: Math.min(count, items.length) },
    (_, index) => items[Math.floor((index * items.length) / Math.min(count, items.length))],
  );
}

/** Different questions about a vault, without choosing any: eight words from a line of prose in evenly spread notes. */
export function questionsAbout(notes, count) {
  const questions = notes.flatMap(({ text }) => {
    const prose = text
      .replace(/\{\{.*?\}\}|\]\(.*?\)/g, ' ')
      .split('\n')
      .filter((line) => /^[A-Z].{100}/.test(line));
    const words = prose[Math.floor(prose.length / 2)]?.match(/[A-Za-z]+/g) ?? [];
    return words.length >= 10 ? [words.slice(2, 10).join(' ')] : [];
  });
  return spread([...new Set(questions)], count);
}

export const jsonLines = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

/** A question set in BEIR's layout, as groups of notes that each have their own questions. */
export function readSet(data, name) {
  const folder = join(data, 'sets', name);
  const documents = jsonLines(gunzipSync(readFileSync(join(folder, 'corpus.jsonl.gz'))).toString());
  const pathOf = (id) => (id.endsWith('.md') ? id : `${id}.md`);
  const gains = {};
  for (const line of readFileSync(join(folder, 'qrels.tsv'), 'utf8').trim().split('\n').slice(1)) {
    const [question, id, gain] = line.split('\t');
    gains[question] = { ...gains[question], [pathOf(id)]: Number(gain) };
  }
  const questions = jsonLines(readFileSync(join(folder, 'queries.jsonl'), 'utf8')).filter(({ _id }) => gains[_id]);
  return [...new Set(questions.map(({ group }) => group))].map((group) => ({
    name: group ?? name,
    notes: documents
      .filter((document) => !group || document.group === group)
      .map(({ _id, title, text, date }) => {
        const head = `---\ntitle: ${JSON.stringify(title)}\n${date ? `created: ${date}\n` : ''}---\n`;
        return { path: pathOf(_id), title, body: text, text: _id.endsWith('.md') ? text : `${head}${text}\n` };
      }),
    questions: questions
      .filter((question) => question.group === group)
      .map(({ _id, text }) => ({ text, gains: gains[_id] })),
  }));
}

export function ndcg(paths, gains) {
  const discounted = (list) => list.slice(0, 10).reduce((sum, gain, rank) => sum + gain / Math.log2(rank + 2), 0);
  return (
    discounted(paths.map((path) => gains[path] ?? 0)) / (discounted(Object.values(gains).sort((a, b) => b - a)) || 1)
  );
}

export const mean = (numbers) => numbers.reduce((sum, number) => sum + number, 0) / numbers.length;
