import { type MessagePort, workerData } from 'node:worker_threads';
import { JOBS } from '../store/index/jobs.ts';
import { BATCH, CLAIMED, CONSUMED, LEAD, type Work } from '../store/index/parallel.ts';

const { job, context, items, counters, port } = workerData as Work & { port: MessagePort };
const perform = JOBS[job] as (context: unknown, item: unknown) => unknown;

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
