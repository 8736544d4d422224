import { type MessagePort, workerData } from 'node:worker_threads';
import { prepareNote } from '../publish/build/prepare.ts';
import { BATCH, CLAIMED, CONSUMED, LEAD, type Work } from '../store/index/parallel.ts';
import { readEntry } from '../store/index/read-entry.ts';

// The second thread of `inParallel`. It is an entry point, so it may know the jobs of every layer.
const JOBS = { readEntry, prepareNote };

const { job, context, items, counters, port } = workerData as Work & { port: MessagePort };
const perform = JOBS[job as keyof typeof JOBS] as (context: unknown, item: unknown) => unknown;

for (
  let batch = Atomics.add(counters, CLAIMED, 1);
  batch * BATCH < items.length;
  batch = Atomics.add(counters, CLAIMED, 1)
) {
  const results = items.slice(batch * BATCH, (batch + 1) * BATCH).map((item) => perform(context, item));
  port.postMessage([batch, results]);
  // Results that nobody has taken yet only fill memory.
  for (
    let consumed = Atomics.load(counters, CONSUMED);
    batch - consumed > LEAD;
    consumed = Atomics.load(counters, CONSUMED)
  ) {
    Atomics.wait(counters, CONSUMED, consumed);
  }
}
