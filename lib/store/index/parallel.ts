import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { packagePath } from '../system/places.ts';

/** Work that a second thread can share. Input and output are plain data, and the thread finds the job by its name. */
export interface Job<Context, Item, Result> {
  name: string;
  perform(context: Context, item: Item): Result;
}

export interface Work {
  job: string;
  context: unknown;
  items: unknown[];
  /** Shared by both threads: how many batches are claimed, and how many consumed. */
  counters: Int32Array;
}

export const CLAIMED = 0;
export const CONSUMED = 1;
export const BATCH = 32;
/** How many batches may be ready before their turn. */
export const LEAD = 16;
const WORTH_A_THREAD = 1500;

/**
 * Yields the job's result for each item, in order. For many items a second thread works ahead. This thread never waits
 * for it: it does any batch that is not ready itself, so a worker that is slow, dead or missing costs only time.
 */
export function* inParallel<Context, Item, Result>(
  { name: job, perform }: Job<Context, Item, Result>,
  context: Context,
  items: Item[],
): Generator<Result> {
  const script = packagePath('dist', 'worker.js');
  if (items.length < WORTH_A_THREAD || availableParallelism() < 2 || !existsSync(script)) {
    for (const item of items) yield perform(context, item);
    return;
  }
  const counters = new Int32Array(new SharedArrayBuffer(8));
  const { port1: inbox, port2: port } = new MessageChannel();
  const worker = new Worker(script, {
    workerData: { job, context, items, counters, port },
    transferList: [port],
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: 64 },
  });
  worker.on('error', () => {}).unref();
  const ready = new Map<number, Result[]>();
  try {
    for (let batch = 0; batch * BATCH < items.length; batch++) {
      while (!ready.has(batch)) {
        const received: [number, Result[]] | undefined = receiveMessageOnPort(inbox)?.message;
        const next = received?.[0] ?? (ready.size < LEAD ? Atomics.add(counters, CLAIMED, 1) : batch);
        const wanted = next * BATCH < items.length ? next : batch;
        if (wanted < batch) continue;
        ready.set(
          wanted,
          received?.[1] ?? items.slice(wanted * BATCH, (wanted + 1) * BATCH).map((item) => perform(context, item)),
        );
      }
      yield* ready.get(batch) ?? [];
      ready.delete(batch);
      Atomics.store(counters, CONSUMED, batch);
      Atomics.notify(counters, CONSUMED);
    }
  } finally {
    inbox.close();
    void worker.terminate();
  }
}
