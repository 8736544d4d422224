import { workerData } from 'node:worker_threads';
import { type Comparison, compareFromEnd } from './compare.ts';

// The second thread of `pathsDifferingFrom`. It is an entry point of its own, so that it starts quickly.
compareFromEnd(workerData as Comparison);
