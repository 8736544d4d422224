import { homedir } from 'node:os';
import { join } from 'node:path';
import { SheafError } from '../../../base/errors.ts';
import type { Happening } from '../../../capture/conversation/conversation.ts';
import type { HookAgent } from '../../hooks/formats.ts';

export type Fields = Record<string, unknown>;

/** One agent's history format. */
export interface HistoryReader {
  agent: HookAgent;
  /** Where the agent keeps its transcripts. */
  folders(): string[];
  recognises(record: Fields): boolean;
  /** Nothing for a kind of record that it does not know. It throws when a known kind has changed its shape. */
  read(record: Fields): Happening[] | undefined;
  /** For a format whose later records take back earlier ones, and which is thus always read from its start. */
  replay?(records: AsyncIterable<Fields>): AsyncIterable<Fields>;
}

export const fieldsOf = (value: unknown): Fields => (typeof value === 'object' && value ? (value as Fields) : {});

export const stringOf = (...values: unknown[]): string | undefined => values.find((value) => typeof value === 'string');

export const itemsOf = (value: unknown): Fields[] => (Array.isArray(value) ? value.map(fieldsOf) : []);

export const timeOf = (value: unknown): number | undefined => Date.parse(stringOf(value) ?? '') || undefined;

export function agentHome(variable: string, name: string): string {
  return process.env[variable] || join(homedir(), name);
}

export function drifted(cause: string): SheafError {
  return new SheafError('invalid', cause, 'If the agent has changed its format, update Sheaf.');
}

/** The text of a message that is a string, a part or a list of parts. */
export function contentText(content: unknown): string {
  if (typeof content === 'string') return content;
  const parts = Array.isArray(content) ? content : [content];
  const texts = parts.flatMap((part) => {
    const { type, text, thought } = typeof part === 'string' ? ({ text: part } as Fields) : fieldsOf(part);
    if (typeof text === 'string') return thought ? [] : [text];
    if (!part || typeof part !== 'object' || /text$/.test(stringOf(type) ?? ''))
      throw drifted('a message has no text where its format keeps it.');
    return [];
  });
  return texts.join('\n');
}
