/** How a trace can end. */
export const OUTCOMES = ['success', 'partial', 'failure', 'unknown'] as const;
export type Outcome = (typeof OUTCOMES)[number];
