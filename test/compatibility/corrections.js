/**
 * Correcting a wrong result is no break, and a recording never changes, so such a difference is excused here. A key is
 * a whole line of the failure, or the name of a stored answer. Its value says why the release was wrong.
 */
export const CORRECTIONS = {};
