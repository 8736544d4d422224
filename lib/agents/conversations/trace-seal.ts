import { hashOf } from '../../store/note/note.ts';
import type { Trace } from './trace.ts';

/**
 * What a trace's note keeps, so that any machine can tell a repeat from an extension and from a rewrite. No checksum
 * covers what a step gave back, since nothing of that may reach git.
 */
export interface Seal {
  turns: number;
  steps: number;
  /** A checksum of what was said and called, which a later call must begin with. */
  history: string;
  /** A checksum of the whole call. */
  call: string;
}

function historyOf({ intent = '', turns = [], steps = [] }: Trace, length: Pick<Seal, 'turns' | 'steps'>): string {
  const said = turns.slice(0, length.turns).map(({ role, text }) => [role, text]);
  const called = steps.slice(0, length.steps).map((step) => [step.name, step.arguments]);
  return hashOf(JSON.stringify([intent, said, called]));
}

export function sealOf(trace: Trace): Seal {
  const { turns = [], steps = [], notes = [], parent, outcome } = trace;
  const length = { turns: turns.length, steps: steps.length };
  const history = historyOf(trace, length);
  // A step may be sent while it runs, and again once it has ended.
  const ends = steps.map(({ result, error, duration }) => [result !== undefined, error !== undefined, duration]);
  return { ...length, history, call: hashOf(JSON.stringify([history, ends, notes.toSorted(), parent, outcome])) };
}

export function continues(trace: Trace, earlier: Seal): boolean {
  return historyOf(trace, earlier) === earlier.history;
}

export function sealText({ turns, steps, history, call }: Seal): string {
  return [turns, steps, history, call].join('-');
}

export function readSeal(text = ''): Seal | undefined {
  const [, turns, steps, history, call] = /^(\d+)-(\d+)-(\w+)-(\w+)$/.exec(text) ?? [];
  return history && call ? { turns: Number(turns), steps: Number(steps), history, call } : undefined;
}
