import { SheafError } from '../../base/errors.ts';
import { byScore, type Ranked, scoreOne } from '../../engine/rank/score.ts';
import { embedding } from './embedding.ts';
import { entities } from './entities.ts';
import { latent } from './latent.ts';
import { learned } from './learned.ts';
import { graph, linkText } from './links.ts';
import { name } from './name.ts';
import { intent, memory, project } from './priors.ts';
import type { Evidence, Prior, Signal } from './signal.ts';
import { time } from './time.ts';
import { topic } from './topic.ts';

const SIGNALS: Record<string, Signal> = {
  name,
  links: linkText,
  graph,
  entities,
  topic,
  latent,
  time,
  learned,
  embedding,
};
const PRIORS: Record<string, Prior> = { intent, memory, project };

/** A share too small to bring in a note that the words did not. */
const NEGLIGIBLE = 0.03;

/** Every part of a score that can be switched off. The first four belong to the shared scorer. */
const SWITCHABLE: string[] = [
  'passage',
  'proximity',
  'relatives',
  'synonyms',
  ...Object.keys(SIGNALS),
  ...Object.keys(PRIORS),
];

export function assertSwitchable(off: string[]): void {
  const unknown = off.find((signal) => !SWITCHABLE.includes(signal));
  if (unknown)
    throw new SheafError('usage', `There is no signal "${unknown}".`, `The signals are: ${SWITCHABLE.join(', ')}.`);
}

/** Adds each signal's share to the shared scorer's ranking, then scales by the priors. The shares add up to the score. */
export async function applySignals(
  evidence: Evidence,
  ranked: Ranked[],
  off: string[],
  ownPriors: Record<string, Prior>,
): Promise<Ranked[]> {
  const entries = new Map(ranked.map((entry) => [entry.note, { ...entry, signals: { ...entry.signals } }]));
  const add = (entry: Ranked, signal: string, share: number): void => {
    if (share === 0) return;
    entry.signals[signal] = share;
    entry.score += share;
  };
  for (const [signal, sharesFor] of Object.entries(SIGNALS)) {
    if (off.includes(signal)) continue;
    const shares = await sharesFor(evidence);
    for (const [note, share] of shares) {
      if (!entries.has(note) && share > NEGLIGIBLE * evidence.top && evidence.accept(note))
        entries.set(note, scoreOne(evidence.clauses, note));
      const entry = entries.get(note);
      if (!entry) continue;
      if (share > entry.score) entry.passage = shares.passages?.get(note) ?? entry.passage;
      add(entry, signal, share);
    }
  }
  const priors = Object.entries({ ...PRIORS, ...ownPriors }).filter(([prior]) => !off.includes(prior));
  for (const [prior, partFor] of priors) {
    const partOf = partFor(evidence);
    for (const entry of entries.values()) add(entry, prior, entry.score * partOf(entry.note));
  }
  return byScore([...entries.values()], evidence.view.index.corpus);
}
