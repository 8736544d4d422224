import { readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { attempt } from '../../../base/attempt.ts';
import { SheafError } from '../../../base/errors.ts';
import type { Happening } from '../../../capture/conversation/conversation.ts';
import type { HookAgent } from '../../hooks/formats.ts';

export type Fields = Record<string, unknown>;

export interface RecordReader {
  agent: HookAgent;
  /**
   * Nothing for a kind of record that it does not know. It throws when a known kind has changed its shape.
   * `modified` is the file's time, for a format that has none.
   */
  read(record: Fields, modified: number): Happening[] | undefined;
  /** What to call a record that it does not know, if not by its `type`. */
  kindOf?(record: Fields): string | undefined;
}

/** A history of one file for each conversation. */
export interface HistoryReader extends RecordReader {
  /** Where the agent keeps its transcripts. */
  folders(): string[];
  recognises(record: Fields): boolean;
  /** For a format whose later records take back earlier ones, and which is thus always read from its start. */
  replay?(records: AsyncIterable<Fields>): AsyncIterable<Fields>;
  /** What only the file's place may tell. `given` is the working directory that a hook names. */
  conversationOf?(file: string): string;
  cwdOf?(file: string, given?: string): string | undefined;
}

export type Query = (sql: string, ...values: string[]) => unknown[][];

export interface StoredConversation {
  id: string;
  /** Changes whenever the conversation does. */
  stamp(): string;
  records(): Fields[];
}

/** A history in an SQLite database. */
export interface DatabaseReader extends RecordReader {
  databases(): string[];
  holds(query: Query): boolean;
  conversations(query: Query, file: string): StoredConversation[];
}

export function hasTable(query: Query, name: string): boolean {
  return query("SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = ?", name).length > 0;
}

export const fieldsOf = (value: unknown): Fields => (typeof value === 'object' && value ? (value as Fields) : {});

export const stringOf = (...values: unknown[]): string | undefined => values.find((value) => typeof value === 'string');

export const itemsOf = (value: unknown): Fields[] => (Array.isArray(value) ? value.map(fieldsOf) : []);

export const timeOf = (value: unknown): number | undefined => Date.parse(stringOf(value) ?? '') || undefined;

export function agentHome(variable: string, name: string): string {
  return process.env[variable] || join(homedir(), name);
}

/** The folder of this name in each of an agent's project folders, whose other files are no transcripts. */
export function foldersInEach(projects: string, name: string): string[] {
  return (attempt(() => readdirSync(projects)) ?? []).map((project) => join(projects, project, name));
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
