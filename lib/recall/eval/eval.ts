import { mkdtempSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SheafError } from '../../base/errors.ts';
import { checkedCount } from '../../base/numbers.ts';
import { parseQuery } from '../../engine/rank/query.ts';
import { findNote } from '../../store/find-note.ts';
import { Store, type VaultOptions } from '../../store/store.ts';
import { removeFolder, writeNew } from '../../store/system/files.ts';
import { cacheFolderOf } from '../../store/system/places.ts';
import { type FindOptions, find } from '../search/find.ts';
import { index } from '../signals/index-ahead.ts';
import { type Metrics, meanOf, measure } from './metrics.ts';
import { type Collection, type Question, readBeir, readQuestions } from './questions.ts';

type Setting = Pick<FindOptions, 'mode' | 'off' | 'diverse'>;

export interface EvalOptions extends Setting {
  /** How many hits count. Default: 10. */
  limit?: number;
  /** A second setting to compare with. */
  against?: Setting;
}

export interface EvalResult extends Metrics {
  questions: number;
  /** Questions none of whose notes was found. */
  missed: string[];
  /** The second setting's figures, and on how many questions it was better or worse. */
  against?: Metrics & { better: number; worse: number };
}

interface Outcome {
  text: string;
  first: Metrics;
  second?: Metrics;
}

export async function evaluate(store: Store, source: string, options: EvalOptions = {}): Promise<EvalResult> {
  if (statSync(source).isDirectory()) return evaluateBeir(source, options, { onProgress: store.progress });
  const questions: Question[] = [];
  for (const { text, judged } of readQuestions(source)) {
    const paths = await Promise.all(
      [...judged].map(async ([name, gain]) => [(await findNote(store, name)).path, gain] as const),
    );
    questions.push({ text, judged: new Map(paths) });
  }
  return summarise(await ask(store, questions, options));
}

/** It brings its own notes, which go into a scratch folder. */
export async function evaluateBeir(
  folder: string,
  options: EvalOptions,
  vaultOptions: VaultOptions,
): Promise<EvalResult> {
  const outcomes: Outcome[] = [];
  for (const collection of readBeir(folder)) outcomes.push(...(await askOf(collection, options, vaultOptions)));
  return summarise(outcomes);
}

async function askOf(
  { notes, questions }: Collection,
  options: EvalOptions,
  vaultOptions: VaultOptions,
): Promise<Outcome[]> {
  const store = new Store(mkdtempSync(join(tmpdir(), 'sheaf-eval-')), { ...vaultOptions, watch: false });
  try {
    for (const [path, bytes] of notes) writeNew(store.fileOf(path), bytes);
    return await ask(store, questions, options);
  } finally {
    await store.close();
    for (const folder of [store.root, cacheFolderOf(store.root)]) removeFolder(folder);
  }
}

async function ask(
  owner: Store,
  questions: Question[],
  { limit = 10, against, ...setting }: EvalOptions,
): Promise<Outcome[]> {
  checkedCount('limit', limit);
  await index(owner);
  // Both settings see the files as they are now, and no question pays for looking again.
  const files = await owner.current();
  const store = owner.over({ current: async () => files, read: (path) => owner.read(path) });
  const outcomes: Outcome[] = [];
  for (const { text, judged } of questions) {
    const score = async (options: Setting): Promise<Metrics> => {
      const { ranked } = await find(store, parseQuery(text), limit, options);
      return measure(
        ranked.map(({ note }) => files.index.catalog.path(note)),
        judged,
        limit,
      );
    };
    outcomes.push({ text, first: await score(setting), second: against && (await score(against)) });
    owner.progress('Asking', outcomes.length, questions.length);
  }
  return outcomes;
}

function summarise(outcomes: Outcome[]): EvalResult {
  if (outcomes.length === 0)
    throw new SheafError(
      'invalid',
      'There is no question with a judged note.',
      "Sheaf's docs/ranking.md shows the format.",
    );
  const seconds = outcomes.flatMap(({ second }) => second ?? []);
  const countWhere = (sign: number): number =>
    outcomes.filter(({ first, second = first }) => Math.sign(second.ndcg - first.ndcg) === sign).length;
  return {
    questions: outcomes.length,
    ...meanOf(outcomes.map(({ first }) => first)),
    missed: outcomes.filter(({ first }) => first.mrr === 0).map(({ text }) => text),
    against: seconds.length > 0 ? { ...meanOf(seconds), better: countWhere(1), worse: countWhere(-1) } : undefined,
  };
}
