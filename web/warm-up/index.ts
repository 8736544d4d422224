import { openIndex } from '../search/index.ts';

/** Set by the build: the single-file index of `notes/`, as JSON. */
declare const SAMPLE_INDEX: string;

/** Between them they take the usual paths: relatives, synonyms, a slip, identifiers, and notes that disagree. */
const QUESTIONS = [
  'How do I roll back a release to production?',
  'how long is a backup kept',
  'why does the postgres conection time out with DB_POOL_SIZE or pool.releaseAll()',
  'migrating a large table — what’s the "error rate" after deploying',
];
/** The first is too small for a whole passage. */
const BUDGETS = [90, 1500];
const ROUNDS = 6;

/**
 * Asks a tiny built-in index some questions, so that the runtime's code and regular expressions are compiled before
 * the first real one. Await it at the top level of a Cloudflare Worker, whose start has a CPU allowance of its own.
 */
export async function warmUp(): Promise<void> {
  for (let round = 0; round < ROUNDS; round++) {
    const index = await openIndex(JSON.parse(SAMPLE_INDEX));
    for (const question of QUESTIONS) {
      await index.search(question);
      for (const budget of BUDGETS) await index.context(question, { budget });
    }
  }
}
