import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { countTokens } from 'gpt-tokenizer';
import { openVault } from '../../../dist/library.js';
import { openIndex } from '../../../dist/web.js';
import { jsonLines, mean, readNotes, readSet, writeNotes } from '../data.js';
import { report } from '../measure.js';
import { buildLunr } from '../peers.js';

const BUDGET = 1500;
const CHUNK_LENGTH = 800;
const CHUNKS = 6;

function trigramsOf(text) {
  const words = text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  return words.slice(2).map((word, at) => `${words[at]} ${words[at + 1]} ${word}`);
}

function shareHeld(answers, context) {
  const held = new Set(trigramsOf(context));
  const wanted = answers.flatMap(trigramsOf);
  return wanted.filter((trigram) => held.has(trigram)).length / wanted.length;
}

function lunrOnChunks(notes) {
  const chunks = notes.flatMap(({ text }) => text.match(new RegExp(`[^]{1,${CHUNK_LENGTH}}`, 'g')));
  const search = buildLunr(chunks.map((body, path) => ({ path, title: '', body })));
  return (question) =>
    search(question)
      .slice(0, CHUNKS)
      .map((at) => chunks[at])
      .join('\n');
}

async function answersInLongNotes({ data, scratch }) {
  const [folder, out] = ['answers', 'answers-published'].map((name) => join(scratch, name));
  cpSync(join(data, 'answers', 'vault'), folder, { recursive: true });
  const questions = jsonLines(readFileSync(join(data, 'answers', 'questions.jsonl'), 'utf8'));
  const vault = await openVault(folder);
  await vault.build({ out });
  const edge = await openIndex(async (name) => JSON.parse(readFileSync(join(out, name), 'utf8')));
  const contextOf = (engine) => async (question) => (await engine.context(question, { budget: BUDGET })).text;
  const ways = [
    [`lunr's best ${CHUNKS} chunks`, lunrOnChunks(readNotes(folder))],
    ['local', contextOf(vault), 0.925],
    ['edge', contextOf(edge), 0.925],
  ];
  for (const [name, ask, atLeast] of ways) {
    const contexts = [];
    for (const { text } of questions) contexts.push(await ask(text));
    const shares = questions.map(({ answers }, at) => shareHeld(answers, contexts[at]));
    const tokens = contexts.map((text) => countTokens(text));
    const detail = `${mean(tokens).toFixed(0)} real tokens on average, ${Math.max(...tokens)} at most`;
    report(`answers: share held, ${name}`, mean(shares), '', { atLeast, detail });
  }
  await vault.close();
}

async function locomo({ data, scratch }) {
  const rows = [];
  for (const { name, notes, questions } of readSet(data, 'locomo')) {
    const folder = writeNotes(join(scratch, `packs-${name}`), notes);
    const sizes = new Map(notes.map(({ path }) => [path, countTokens(readFileSync(join(folder, path), 'utf8'))]));
    const vault = await openVault(folder);
    for (const { text, gains } of questions) {
      const pack = await vault.context(text, { budget: 600 });
      const { hits } = await vault.search(text, { limit: 5 });
      rows.push({
        isFound: pack.notes.some(({ path }) => gains[path] > 0),
        pack: countTokens(pack.text),
        topFive: hits.reduce((sum, { path }) => sum + sizes.get(path), 0),
      });
    }
    await vault.close();
  }
  const meanOf = (key) => mean(rows.map((row) => Number(row[key])));
  report('locomo: a judged note is in a 600-token pack', 100 * meanOf('isFound'), '%', {
    atLeast: 88,
    detail: `${rows.length} questions`,
  });
  report('locomo: tokens saved against the top five notes', 100 * (1 - meanOf('pack') / meanOf('topFive')), '%', {
    detail: `${meanOf('pack').toFixed(0)} against ${meanOf('topFive').toFixed(0)} tokens`,
  });
}

export default async function (context) {
  await answersInLongNotes(context);
  await locomo(context);
}
