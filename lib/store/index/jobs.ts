import { prepareNote } from '../../publish/build/prepare.ts';
import { readEntry } from './read-entry.ts';

/** The work that `inParallel` can share with a second thread. Input and output are plain data. */
export const JOBS = { readEntry, prepareNote };
