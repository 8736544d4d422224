import * as z from 'zod/mini';
import { SheafError } from '../../base/errors.ts';
import { parseInput } from '../../base/parse-input.ts';
import { OUTCOMES } from '../../capture/conversation/outcomes.ts';
import { DAY, parseDate } from '../../store/note/dates.ts';
import type { Trace } from './trace.ts';

const MOST_ITEMS = 10_000;
const MOST_NOTES = 100;
const DEEPEST = 64;
/** These go into frontmatter as they are, where a bracket or a comment's mark would come alive. */
const PLAIN_NAME = /^[^[\]<>{}%`\r\n]*$/;

function field<Schema extends z.ZodMiniType>(description: string, schema: Schema): z.ZodMiniOptional<Schema> {
  return z.optional(schema.check(z.describe(description)));
}

const name = (longest: number): z.ZodMiniString<string> =>
  z
    .string()
    .check(
      z.trim(),
      z.minLength(1),
      z.maxLength(longest),
      z.regex(PLAIN_NAME, 'expected one line without [ ] < > { } % or `'),
    );

/** Epoch milliseconds. */
export function momentOf(time: string | number | undefined): number | undefined {
  const period = parseDate(typeof time === 'number' ? String(Math.floor(time)) : (time ?? ''));
  return typeof period === 'object' ? period.start : undefined;
}

// A time in the future would make its conversation the latest for good.
const isPast = (time: string | number): boolean => (momentOf(time) ?? Number.POSITIVE_INFINITY) < Date.now() + DAY;

const time = field(
  'ISO 8601, or seconds or milliseconds since 1970',
  z
    .union([z.string(), z.number()])
    .check(z.refine(isPast, 'expected a time that is not in the future, such as 2026-05-01T09:00:00Z')),
);

const turn = z.strictObject({ role: z.enum(['user', 'assistant']), text: z.string(), time });

const step = z.strictObject({
  name: z.string().check(z.trim(), z.minLength(1), z.maxLength(200)),
  arguments: z.optional(z.unknown()),
  result: field('Never committed', z.unknown()),
  error: field('Says that the step failed. Never committed', z.unknown()),
  duration: field('Milliseconds', z.number().check(z.minimum(0))),
  time,
});

/** Strict, since what was sent under a wrong name would be lost, and an ended trace cannot be mended. */
export const traceSchema = z.strictObject({
  id: field("The framework's own id for the run. Without one, the trace cannot be extended", name(200)),
  source: field('The framework or program. Default: api', name(60)),
  intent: field('What the run set out to do', z.string()),
  project: z.optional(name(100)),
  turns: z.optional(z.array(turn).check(z.maxLength(MOST_ITEMS))),
  steps: z.optional(z.array(step).check(z.maxLength(MOST_ITEMS))),
  notes: field('The notes or packs that it used', z.array(z.string()).check(z.maxLength(MOST_NOTES))),
  parent: field('The id of the run that started this one, or any name of a conversation', z.string()),
  outcome: field('Ends the trace', z.enum(OUTCOMES)),
});

/** A value that holds itself is endlessly deep. */
function isDeeperThan(levels: number, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((inner) => isDeeperThan(levels - 1, inner));
}

/** Plain JSON with its keys in order, so that the same call is the same however it was put together. */
function asJson(value: unknown, place: string): unknown {
  if (value instanceof Error) return `${value.name}: ${value.message}`;
  if (isDeeperThan(DEEPEST, value))
    throw new SheafError('usage', `${place}: it holds itself, or is over ${DEEPEST} levels deep.`, 'Give plain JSON.');
  const text = JSON.stringify(value, (_, inner: unknown) => {
    if (typeof inner === 'bigint') return String(inner);
    const isRecord = typeof inner === 'object' && inner !== null && !Array.isArray(inner);
    return isRecord ? Object.fromEntries(Object.entries(inner).sort(([a], [b]) => (a < b ? -1 : 1))) : inner;
  });
  return JSON.parse(text ?? 'null') ?? undefined;
}

export function checkedTrace(input: unknown): Trace {
  const trace = parseInput(traceSchema, input);
  if (!trace.intent?.trim() && !trace.turns?.some(({ text }) => text.trim()) && !trace.steps?.length)
    throw new SheafError('usage', 'The trace is empty.', 'Give it an intent, turns or steps.');
  const steps = trace.steps?.map((given, at) => ({
    ...given,
    arguments: asJson(given.arguments, `steps.${at}.arguments`),
    result: asJson(given.result, `steps.${at}.result`),
    // Frameworks say "no error" with null, false or nothing.
    error: asJson(given.error, `steps.${at}.error`) || undefined,
  }));
  return { ...trace, steps };
}
