import type { Happening } from '../../../capture/conversation/conversation.ts';
import { fieldsOf, stringOf } from './reader.ts';

export type Outcome = Extract<Happening, { kind: 'result' }>['outcome'];

const MOST_CHARACTERS = 100_000;

/** The text of what a tool returned: a string, parts with text, or any other JSON. */
export function outputText(value: unknown): string {
  if (Array.isArray(value)) return value.flatMap((part) => stringOf(part, fieldsOf(part).text) ?? []).join('\n');
  if (value === undefined || value === null) return '';
  return stringOf(value) ?? JSON.stringify(value);
}

/**
 * A secret is known by its whole line, or by what comes before it: a label, an opening tag. So only the start is kept,
 * in whole lines, and without a key block whose end is lost.
 */
function cutSafely(text: string): string {
  if (text.length <= MOST_CHARACTERS) return text;
  const lines = text.slice(0, text.lastIndexOf('\n', MOST_CHARACTERS) + 1);
  const block = lines.lastIndexOf('-----BEGIN');
  const isOpen = block > lines.lastIndexOf('-----END');
  return `${isOpen ? lines.slice(0, lines.lastIndexOf('\n', block) + 1) : lines}(the rest was cut)`;
}

/** The end of a tool call. Its output is not cleaned yet. */
export function resultOf(callId: unknown, outcome: Outcome, returned: unknown, time?: number): Happening {
  const output = cutSafely(outputText(returned)) || undefined;
  return { kind: 'result', id: stringOf(callId) ?? '', outcome, output, time };
}
