import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { openVault } from '../../../dist/library.js';
import { readNotes, spread, unpack, writeNotes } from '../data.js';
import { inNewProcess, report, reportRatio, timed } from '../measure.js';

const PER_LENGTH = 100;
const SHORT_NOTE = 100;
const FILLERS = 'really simply usually thing item perhaps clearly indeed often rather quite mostly'.split(' ');

function seeded(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

const filler = (random) => FILLERS[Math.floor(random() * FILLERS.length)];
const scattered = (change) => (body, share, random) =>
  body.replace(/\p{L}+/gu, (word) => (random() < share ? change(word, random) : word));

/** Each changes about `share` of a body's words. */
const EDITS = {
  'words replaced': scattered((_, random) => filler(random)),
  'words dropped': scattered(() => ''),
  'words inserted': scattered((word, random) => `${word} ${filler(random)}`),
  typos: scattered((word) => word.slice(0, 1) + word),
  'end cut off': (body, share) => body.slice(0, Math.ceil(body.length * (1 - share))),
  'reordered and extended': (body, share, random) => {
    const added = Array.from({ length: Math.ceil(wordCount(body) * share) }, () => filler(random));
    return [...body.split('\n\n').reverse(), added.join(' ')].join('\n\n');
  },
};

const bodyOf = (text) => text.replace(/^---\n[\s\S]*?\n---\n/, '');
const wordCount = (body) => body.match(/\p{L}+/gu)?.length ?? 0;

/** A person who renames a note takes words from it. */
function titleFrom(body, random) {
  const words = body.match(/\p{L}{4,}/gu) ?? ['Saved'];
  const start = Math.floor(random() * words.length);
  return words.slice(start, start + 3).join(' ');
}

/** Copies of evenly spread notes, each beside its original and with no property but a title. */
function editedCopies(notes) {
  const random = seeded(20_261_220);
  const sized = notes.map((note) => ({ ...note, words: wordCount(bodyOf(note.text)) }));
  const lengths = {
    short: sized.filter(({ words }) => words >= 12 && words < SHORT_NOTE),
    long: sized.filter(({ words }) => words >= SHORT_NOTE),
  };
  const kinds = Object.keys(EDITS);
  return Object.entries(lengths).flatMap(([length, candidates]) =>
    spread(candidates, PER_LENGTH).map(({ path, title, text }, at) => {
      const kind = kinds[at % kinds.length];
      const body = EDITS[kind](bodyOf(text), 0.02 + 0.13 * random(), random);
      const isRetitled = random() < 1 / 3;
      const ownTitle = title === path ? path.replace(/^.*\/|\.md$/g, '') : title;
      const newTitle = isRetitled ? titleFrom(body, random) : ownTitle;
      return {
        original: path,
        path: path.replace(/\.md$/, ' planted.md'),
        text: `---\ntitle: ${JSON.stringify(newTitle)}\n---\n${body}`,
        labels: [length, kind, isRetitled ? 'retitled' : 'same title'],
      };
    }),
  );
}

export async function duplicateRecall(context, name) {
  const notes = readNotes(unpack(context, name));
  const copies = editedCopies(notes);
  const folder = writeNotes(join(context.scratch, 'planted'), [...notes, ...copies]);
  const vault = await openVault(folder, { watch: false });
  const merges = (await vault.tidy()).proposals.filter(({ kind }) => kind === 'duplicate');
  await vault.close();
  rmSync(folder, { recursive: true });
  const isFound = ({ path, original }) => merges.some(({ paths }) => paths.includes(path) && paths.includes(original));
  const show = (label, some, bounds) =>
    report(label, some.filter(isFound).length / some.length, '', { ...bounds, detail: `${some.length} copies` });
  show(`duplicate recall in ${name}`, copies, { atLeast: 0.9 });
  for (const label of ['short', 'long', 'retitled', ...Object.keys(EDITS)])
    show(
      `  ${label}`,
      copies.filter(({ labels }) => labels.includes(label)),
    );
}

export async function measureTidy(folder, cache) {
  process.env.SHEAF_CACHE_DIR = cache;
  const vault = await openVault(folder, { watch: false });
  const { ms: index } = await timed(() => vault.search('flex container'));
  const { ms: tidy } = await timed(() => vault.tidy());
  await vault.close();
  return { index, tidy };
}

export async function speed(context, name) {
  const one = unpack(context, name);
  const ten = join(context.scratch, 'ten-copies');
  for (let copy = 0; copy < 10; copy++) cpSync(one, join(ten, `copy${copy}`), { recursive: true });
  const cache = join(context.scratch, 'tidy-cache');
  const [small, large] = [one, ten].map((folder) => inNewProcess(import.meta.url, 'measureTidy', folder, cache));
  reportRatio(`tidy on ${name}, against a first index`, [small.tidy, small.index], 3);
  reportRatio('tidy of ten copies, against one', [large.tidy, small.tidy], 13);
  for (const folder of [ten, cache]) rmSync(folder, { recursive: true });
}

export default async function (context) {
  for (const name of ['obsidian-help', 'mdn-content']) await duplicateRecall(context, name);
  await speed(context, 'mdn-content');
}
