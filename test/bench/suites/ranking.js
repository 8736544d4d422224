import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { openVault } from '../../../dist/library.js';
import { mean, ndcg, readSet, SETS, writeNotes } from '../data.js';
import { report } from '../measure.js';
import { buildLunr, buildMiniSearch, LUNR_LANGUAGES } from '../peers.js';

const TARGETS = [0.72, 0.425, 0.835, 0.745, 0.775, 0.955];
const WORST_LANGUAGE = 0.94;
const KEYWORD_ON_XQUAD = 0.95;
const MOST_BELOW_KEYWORD = 0.005;
const SIGNALS = 'relatives passage proximity synonyms name links graph entities topic latent time intent memory';

const searchWith = (options) => (group) => async (text) =>
  (await group.vault.search(text, options)).hits.map(({ path }) => path);
const PEERS = {
  lunr: ({ notes }) => buildLunr(notes),
  MiniSearch: ({ notes }) => {
    const index = buildMiniSearch(notes);
    return (text) => index.search(text).map(({ id }) => id);
  },
};

/** For each group, the score of each of its questions. */
async function scoresOf(groups, prepare, wanted = () => true) {
  const perGroup = [];
  for (const group of groups) {
    const ask = prepare(group);
    const scores = [];
    for (const { text, gains } of group.questions.filter(wanted)) scores.push(ndcg(await ask(text), gains));
    perGroup.push(scores);
  }
  return perGroup;
}

/** Gives each set's figure, and each language's of xquad. */
async function reportOn(sets, name, prepare, { hasTargets, wanted } = {}) {
  const scores = [];
  for (const groups of sets) scores.push(await scoresOf(groups, prepare, wanted));
  const perSet = scores.map((perGroup) => mean(perGroup.flat()));
  const detail = perSet.map((score, at) => score.toFixed(4) + (hasTargets && score < TARGETS[at] ? '!' : ' '));
  report(name, mean(perSet), '', { detail: detail.join(' ') });
  return { perSet, perLanguage: scores.at(-1).map(mean) };
}

async function reportLanguages(groups, figures) {
  const known = groups.filter(({ name }) => LUNR_LANGUAGES.includes(name));
  const ofPeer = await scoresOf(known, ({ name, notes }) => buildLunr(notes, name));
  const inLine = (scores, of = groups) => scores.map((score, at) => `${of[at].name} ${score.toFixed(3)}`).join(' ');
  report('xquad: lunr-languages, told the language', mean(ofPeer.flat()), '', {
    detail: inLine(ofPeer.map(mean), known),
  });
  const { keyword, auto } = figures;
  report('xquad: keyword', mean(keyword.perLanguage), '', {
    atLeast: KEYWORD_ON_XQUAD,
    detail: inLine(keyword.perLanguage),
  });
  report('xquad: auto, the worst language', Math.min(...auto.perLanguage), '', {
    atLeast: WORST_LANGUAGE,
    detail: inLine(auto.perLanguage),
  });
}

/** Every other question calls its judged hits useful. The figure is for the questions that gave no feedback. */
async function reportFeedback(sets) {
  const gaveNone = (_, at) => at % 2 === 1;
  await reportOn(sets, 'half of the questions, before feedback', searchWith({}), { wanted: gaveNone });
  for (const { vault, questions } of sets.flat()) {
    for (const { text, gains } of questions.filter((_, at) => at % 2 === 0)) {
      const { hits } = await vault.search(text);
      for (const { path } of hits.filter((hit) => gains[hit.path] > 0))
        await vault.feedback(path, 'useful', { query: text });
    }
  }
  await reportOn(sets, "the same, after the other half's", searchWith({}), { wanted: gaveNone });
}

export default async function ({ data, scratch }) {
  const sets = SETS.map((name) => readSet(data, name));
  for (const group of sets.flat()) group.vault = await openVault(writeNotes(join(scratch, group.name), group.notes));
  console.log(`  nDCG@10: the mean, then ${SETS.join(', ')}; ! is below that set's target`);
  for (const [name, prepare] of Object.entries(PEERS)) await reportOn(sets, name, prepare);
  const keyword = await reportOn(sets, 'keyword', searchWith({ mode: 'keyword' }));
  await reportOn(sets, 'auto, before sheaf index has run', searchWith({}));
  for (const { vault } of sets.flat()) await vault.index();
  const auto = await reportOn(sets, 'auto', searchWith({}), { hasTargets: true });
  const losses = keyword.perSet.map((score, at) => score - auto.perSet[at]);
  report('the most that auto is below keyword', Math.max(0, ...losses), '', { atMost: MOST_BELOW_KEYWORD });
  await reportLanguages(sets.at(-1), { keyword, auto });
  for (const off of SIGNALS.split(' ')) await reportOn(sets, `auto without ${off}`, searchWith({ off }));
  // In xquad several questions are about one paragraph, so feedback there would only measure repetition.
  await reportFeedback(sets.slice(0, -1));
  for (const { vault } of sets.flat()) {
    await vault.close();
    rmSync(vault.path, { recursive: true });
  }
}
