import { FENCE } from '../../recall/context/item.ts';
import { hashOf } from '../../store/note/note.ts';
import { stripSecrets } from '../../store/secrets/strip.ts';

export interface Turn {
  role: 'user' | 'assistant';
  text: string;
  /** Epoch milliseconds. */
  time?: number;
}

/** A whole conversation, as an export gives it. */
export interface Conversation {
  id: string;
  title?: string;
  turns: Turn[];
}

/** Agents record a patch, or the text before and after, or only the path. */
export interface FileEdit {
  path: string;
  patch?: string;
  before?: string;
  after?: string;
}

/** What every reader turns its format into. A tool's `output` never reaches the vault. */
export type Happening =
  | { kind: 'about'; id?: string; cwd?: string; title?: string; isSubagent?: boolean }
  | ({ kind: 'turn' } & Turn)
  | { kind: 'call'; id: string; tool?: string; command?: string; edits: FileEdit[] }
  | { kind: 'result'; id: string; outcome: 'done' | 'failed' | 'refused'; output?: string; time?: number };

/** The same on every machine, and in every import. */
export function sessionId(agent: string, conversation: string): string {
  return `${agent}-${hashOf(`${agent} ${conversation}`).slice(0, 12)}`;
}

const INJECTED = new RegExp(
  `\`<${FENCE}>\`|<(${FENCE}|system-reminder|hook_context)(?:\\s[^<>]*)?>[\\s\\S]*?(?:</\\1\\s*>|$)`,
  'gi',
);

/** Text without secrets, and without what Sheaf or the agent put there. It must come before any shortening. */
export function cleaned(text: string): string {
  const own = text.replace(INJECTED, (match, tag) => (tag ? '' : match));
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they would make a note binary, or steer a terminal
  return stripSecrets(own.replace(/\x1b\[[\d;]*m|[\0-\x08\x0b-\x1f]/g, ''));
}
