import { createHash } from 'node:crypto';
import { parse } from 'smol-toml';
import { attempt } from '../../base/attempt.ts';
import { decode } from '../../store/note/encoding.ts';
import { JsonDocument } from '../../store/note/frontmatter/json-document.ts';
import { readIfPresent } from '../../store/system/files.ts';
import { EVENT_NAMES } from '../hooks/formats.ts';
import { ownHandlers } from './edit-json.ts';
import { targetOf } from './workspace.ts';

interface Settings {
  features?: { hooks?: boolean };
  hooks?: { state?: Record<string, { enabled?: boolean; trusted_hash?: string }> };
}

/** One of Sheaf's hooks as Codex's settings name it, after codex-rs/hooks/src/engine/discovery.rs. */
export interface CodexHook {
  event: string;
  /** Follows the name of its file in the key of its state. */
  position: string;
  hash: string;
}

function withSortedKeys(_: string, value: unknown): unknown {
  if (typeof value !== 'object' || !value || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

export function codexHooks(file: string, bytes: Buffer): CodexHook[] {
  const document = new JsonDocument(decode(bytes, file).text, file);
  return Object.values(EVENT_NAMES.codex).flatMap((event) =>
    ownHandlers(document, event).map((path) => {
      const label = event.replace(/\B[A-Z]/g, '_$&').toLowerCase();
      const handler = { async: false, ...(document.get(path) as object) };
      const identity = { event_name: label, matcher: document.get([...path.slice(0, 3), 'matcher']), hooks: [handler] };
      const hash = createHash('sha256').update(JSON.stringify(identity, withSortedKeys)).digest('hex');
      return { event, position: `${label}:${path[2]}:${path[4]}`, hash: `sha256:${hash}` };
    }),
  );
}

/** The events whose hooks Codex skips: those not trusted as they are now, and those switched off. */
export function skippedByCodex(file: string, bytes: Buffer, settingsFile: string): string[] {
  // Settings that cannot be read are reported with the server, and trust nothing.
  const { features, hooks } =
    attempt(() => parse(readIfPresent(settingsFile)?.toString().trim() ?? '') as Settings) ?? {};
  const runs = ({ position, hash }: CodexHook): boolean => {
    const state = hooks?.state?.[`${file}:${position}`] ?? hooks?.state?.[`${targetOf(file)}:${position}`];
    return features?.hooks !== false && state?.enabled !== false && state?.trusted_hash === hash;
  };
  return codexHooks(file, bytes).flatMap((hook) => (runs(hook) ? [] : [hook.event]));
}
