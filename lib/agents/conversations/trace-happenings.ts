import { attempt } from '../../base/attempt.ts';
import { cleaned, type Happening } from '../../capture/conversation/conversation.ts';
import { brief } from '../../capture/conversation/digest.ts';
import type { Call } from './excerpt.ts';
import { callOf } from './readers/calls.ts';
import { fieldsOf, stringOf } from './readers/reader.ts';
import type { Trace, TraceStep, TraceTurn } from './trace.ts';
import { momentOf } from './trace-schema.ts';

/** Arguments may be whole documents. */
const LONGEST_CALL = 1000;

/** The values of a result as plain lines. In JSON, a line break would join the words on its two sides. */
function outputOf(value: unknown): string {
  if (typeof value !== 'object' || value === null) return String(value ?? '');
  if (Array.isArray(value)) return value.map(outputOf).join('\n');
  return Object.entries(value)
    .map(([key, inner]) => `${key}: ${outputOf(inner)}`)
    .join('\n');
}

/** A shell's or an editor's step is read as an agent's is. Any other counts as a command: its name and its arguments. */
function callIn({ name, arguments: given }: TraceStep, id: string): Call {
  const input = typeof given === 'string' ? (attempt(() => JSON.parse(given)) ?? given) : given;
  const known = callOf(id, name, typeof input === 'string' ? { command: input } : input);
  if (known.kind === 'call' && (known.command || known.edits.length > 0)) return known;
  const { command, cmd } = fieldsOf(input);
  const written = typeof input === 'string' ? input : (JSON.stringify(input) ?? '');
  const whole = stringOf(command, cmd) ?? brief(cleaned(`${name} ${written}`), LONGEST_CALL);
  return { kind: 'call', id, tool: name, command: whole, edits: [] };
}

function stepHappenings(step: TraceStep, at: number): Happening[] {
  const id = String(at);
  const output = [step.result, step.error].map(outputOf).join('\n');
  const outcome = step.error === undefined ? 'done' : 'failed';
  return [callIn(step, id), { kind: 'result', id, outcome, output, time: momentOf(step.time) }];
}

/** How many turns come before a step: those that are no later, or without times, all up to the last request. */
function turnsBefore(step: TraceStep, times: (number | undefined)[], lastRequest: number): number {
  const time = momentOf(step.time);
  if (time === undefined || times.at(-1) === undefined) return lastRequest + 1;
  return times.findLastIndex((other) => other !== undefined && other <= time) + 1;
}

/** The turns, opened by a request, as every conversation is: the intent, if the first turn does not say the same. */
function turnsOf({ id, source, intent = '', turns = [] }: Trace): TraceTurn[] {
  const [first] = turns;
  const [wanted, asked] = [intent, first?.role === 'user' ? first.text : ''].map((text) => cleaned(text).trim());
  if (asked && (!wanted || wanted === asked)) return turns;
  const text = wanted || ['Run', id, source && `of ${source}`].filter(Boolean).join(' ');
  return [{ role: 'user', text }, ...turns];
}

/** What a reader would make of the trace, if it were an agent's transcript. */
export function happeningsOf(trace: Trace): Happening[] {
  const turns = turnsOf(trace);
  const times = turns.map(({ time }) => momentOf(time));
  const lastRequest = turns.findLastIndex(({ role }) => role === 'user');
  const happenings: Happening[] = [];
  let told = 0;
  const tellUpTo = (count: number): void => {
    for (const turn of turns.slice(told, count)) happenings.push({ kind: 'turn', ...turn, time: momentOf(turn.time) });
    told = Math.max(told, count);
  };
  tellUpTo(1);
  for (const [at, step] of (trace.steps ?? []).entries()) {
    tellUpTo(turnsBefore(step, times, lastRequest));
    happenings.push(...stepHappenings(step, at));
  }
  tellUpTo(turns.length);
  return happenings;
}
