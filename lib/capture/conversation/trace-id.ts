import { SheafError } from '../../base/errors.ts';

/** Stands in the place of an agent's name in the id and the file name of a recorded trace. */
export const TRACE = 'trace';

/** A trace's id can be worked out by others, and a note that took it would be given the trace's text. */
export function assertNoTraceId(id: string | undefined): void {
  if (id?.startsWith(`${TRACE}-`))
    throw new SheafError('forbidden', `An id that begins with "${TRACE}-" is Sheaf's to give.`, 'Choose another id.');
}
