import type * as z from 'zod/mini';
import english from 'zod/v4/locales/en.js';
import { SheafError } from './errors.ts';

/** Input as its schema reads it. The failure names each field that is wrong. */
export function parseInput<Input>(schema: z.ZodMiniType<Input>, input: unknown): Input {
  const parsed = schema.safeParse(input ?? {}, { error: english().localeError });
  if (parsed.success) return parsed.data;
  throw new SheafError(
    'usage',
    `${parsed.error.issues.map(({ path, message }) => `${path.join('.') || 'input'}: ${message}`).join('; ')}.`,
    'Check the arguments against the schema.',
  );
}
