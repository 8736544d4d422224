import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { SheafError } from '../../base/errors.ts';
import { DOCUMENT_READERS } from './document-readers.ts';
import type { SourceReader } from './reader.ts';
import { isWebAddress } from './sources.ts';

const READERS = {
  files: () => import('./readers/files.ts'),
  ...DOCUMENT_READERS,
  table: () => import('./readers/table.ts'),
  web: () => import('./readers/web.ts'),
  chats: () => import('./readers/chats.ts'),
  'agent-memory': () => import('./readers/agent-memory.ts'),
  instructions: () => import('./readers/instructions.ts'),
  'mcp-memory': () => import('./readers/mcp-memory.ts'),
  sheaf: () => import('./readers/sheaf.ts'),
} satisfies Record<string, () => Promise<{ reader: SourceReader }>>;

export type Kind = keyof typeof READERS;
export const KINDS = Object.keys(READERS) as Kind[];

export async function readerOf(kind: string): Promise<SourceReader> {
  if (!Object.hasOwn(READERS, kind))
    throw new SheafError('usage', `There is no kind "${kind}".`, `Use one of: ${KINDS.join(', ')}.`);
  return (await READERS[kind as Kind]()).reader;
}

const BY_NAME: [name: RegExp, kind: Kind][] = [
  [
    /^(?:AGENTS(?:\.override)?|CLAUDE(?:\.local)?|GEMINI|copilot-instructions)\.md$|\.instructions\.md$|\.mdc$|^\.cursorrules$/,
    'instructions',
  ],
  [/\.x?html?$/i, 'html'],
  [/\.pdf$/i, 'pdf'],
  [/\.docx$/i, 'docx'],
  [/\.(?:csv|tsv|tab)$/i, 'table'],
];

const BY_CONTENT: [start: RegExp, kind: Kind][] = [
  [/^[^\n]*"sheaf" *: *\d/, 'sheaf'],
  [/"mapping" *: *\{|"chat_messages" *:/, 'chats'],
  [/^[^\n]*"(?:entityType|relationType)" *:/, 'mcp-memory'],
];

/** The first bytes as text, in any of the encodings that JSON is saved in. */
function startOf(file: string): string {
  const descriptor = openSync(file, 'r');
  try {
    const bytes = Buffer.alloc(65_536);
    return bytes.toString('latin1', 0, readSync(descriptor, bytes)).replaceAll('\0', '').trimStart();
  } finally {
    closeSync(descriptor);
  }
}

export function detectKind(location: string): Kind {
  if (isWebAddress(location)) return 'web';
  const name = basename(location);
  if (statSync(location).isDirectory()) {
    const holds = (file: string): boolean => statSync(`${location}/${file}`, { throwIfNoEntry: false }) !== undefined;
    if (holds('MEMORY.md') && /memory/i.test(name)) return 'agent-memory';
    if (['conversations.json', 'conversations-000.json', 'conversations-000.zip'].some(holds)) return 'chats';
    return /\.cursor$|\.(?:cursor|claude)[\\/]rules$|\.github[\\/]instructions$/.test(location)
      ? 'instructions'
      : 'files';
  }
  // A bundle's first entry is its manifest.
  if (/\.zip$/i.test(name)) return startOf(location).slice(0, 100).includes('sheaf-export.json') ? 'sheaf' : 'chats';
  if (/\.(?:json|jsonl|ndjson)$/i.test(name)) {
    const start = startOf(location);
    return BY_CONTENT.find(([pattern]) => pattern.test(start))?.[1] ?? 'table';
  }
  return BY_NAME.find(([pattern]) => pattern.test(name))?.[1] ?? 'files';
}
