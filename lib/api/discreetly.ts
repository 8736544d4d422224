import { attempt } from '../base/attempt.ts';
import { toSheafError } from '../base/errors.ts';
import type { Store } from '../store/store.ts';

/**
 * Runs an operation so that its failure and its warnings name no note that the store's user may not see. Of a report,
 * nothing may.
 */
export async function discreetly<Result>(
  store: Store,
  args: unknown[],
  run: () => Promise<Result>,
  isReport: boolean,
): Promise<Result> {
  if (!store.access.agent && !store.access.projects) return run();
  const censored = async <Message>(message: Message, ...known: unknown[]): Promise<Message> => {
    const { messageCensor } = await import('../store/gate/messages.ts');
    // Afterwards, since a sync may have brought new notes.
    return messageCensor(await store.current(), attempt(() => JSON.stringify([args, known])) ?? '')(message);
  };
  const result = await run().catch(async (error) => {
    throw await censored(toSheafError(error));
  });
  if (isReport) return censored(result);
  const { warnings, path } = result as { warnings?: string[]; path?: string };
  return warnings?.length ? { ...result, warnings: await censored(warnings, path) } : result;
}
