import { type Document, isMap, isScalar, parseDocument } from 'yaml';
import * as z from 'zod/mini';
import { SheafError } from '../../base/errors.ts';
import { decode, encodeLike } from '../note/encoding.ts';
import { splice } from '../note/ranges.ts';
import type { Store } from '../store.ts';
import { readIfPresent, writeAtomically } from '../system/files.ts';
import type { Change, Written } from '../write/plan.ts';
import { write } from '../write/write.ts';
import { CONFIG_FILE, userConfigFile } from './config.ts';
import { parseConfig, parseUserConfig } from './config-parse.ts';
import { configSchema, userConfigSchema, VAULT_FORMAT } from './config-schema.ts';

export interface Setting {
  key: string;
  /** Absent when it is not set. */
  value?: unknown;
  description: string;
}

export interface ConfigResult extends Partial<Written> {
  path: string;
  settings: Setting[];
}

/** Every setting that a schema knows, under its dotted key. */
export function settingsOf(schema: z.ZodMiniType, value: unknown, prefix = ''): Setting[] {
  const inner = schema instanceof z.ZodMiniOptional ? (schema.def.innerType as z.ZodMiniType) : schema;
  if (!(inner instanceof z.ZodMiniObject))
    return [{ key: prefix, value, description: z.globalRegistry.get(inner)?.description ?? '' }];
  return Object.entries(inner.shape as Record<string, z.ZodMiniType>).flatMap(([name, child]) =>
    settingsOf(child, (value as Record<string, unknown> | undefined)?.[name], prefix ? `${prefix}.${name}` : name),
  );
}

/** The file with one setting changed, or removed if `value` is null. Comments and other settings stay. */
function withSetting(
  before: Buffer | undefined,
  file: string,
  schema: z.ZodMiniType,
  key: string,
  value: unknown,
): Buffer {
  const keys = settingsOf(schema, {}).map((setting) => setting.key);
  if (!keys.some((known) => `${key}.`.startsWith(`${known}.`))) {
    throw new SheafError('usage', `There is no setting "${key}".`, `The settings are: ${keys.join(', ')}.`);
  }
  const text = before ? decode(before, file).text : '';
  const document = parseDocument(text);
  const path = key.split('.');
  const old = document.getIn(path, true);
  let edited: string;
  if (isScalar(old) && old.range && old.source && typeof value !== 'object') {
    edited = splice(text, [{ start: old.range[0], end: old.range[1], text: JSON.stringify(value) }]);
  } else {
    if (value === null) unset(document, path);
    else set(document, path, value);
    edited = document.toString({ lineWidth: 0, flowCollectionPadding: false });
  }
  return before ? encodeLike(before, edited, file) : Buffer.from(edited);
}

function set(document: Document, path: string[], value: unknown): void {
  for (let depth = 1; depth < path.length; depth++) {
    const section = path.slice(0, depth);
    const node = document.getIn(section, true);
    if (node === undefined || isMap(node)) continue;
    if (!isScalar(node) || node.value !== null)
      throw new SheafError(
        'usage',
        `"${section.join('.')}" has no settings below it.`,
        'sheaf config lists the settings.',
      );
    // A section that was left empty, perhaps but for comments.
    const commentBefore = [node.commentBefore, node.comment].filter(Boolean).join('\n');
    document.setIn(section, Object.assign(document.createNode({}), { commentBefore }));
  }
  document.setIn(path, document.createNode(value));
}

function unset(document: Document, path: string[]): void {
  // YAML ties the file's opening comment to its first key, with which it would go.
  const first = isMap(document.contents) ? document.contents.items[0]?.key : undefined;
  if (path.length === 1 && isScalar(first) && first.value === path[0] && first.commentBefore)
    document.commentBefore = [document.commentBefore, first.commentBefore].filter(Boolean).join('\n');
  if (document.hasIn(path)) document.deleteIn(path);
}

/** `sheaf.yaml` with `changes` made. */
export function changedSettings(store: Store, changes: Record<string, unknown>): Change & { bytes: Buffer } {
  const before = readIfPresent(store.fileOf(CONFIG_FILE));
  let bytes = before ?? Buffer.from(`format: ${VAULT_FORMAT}\n`);
  for (const [key, value] of Object.entries(changes)) bytes = withSetting(bytes, CONFIG_FILE, configSchema, key, value);
  return { path: CONFIG_FILE, bytes, before };
}

export function assertMayAllow(store: Store): void {
  if (store.access.agent)
    throw new SheafError('forbidden', 'Only a person says what is harmless.', 'Ask the user to run sheaf allow.');
}

/** The settings that say what agents and the public get. */
const GUARDING_KEY = /^(?:review|sessions(?:\.excerpts)?|profiles(?:\..*)?|publish(?:\.(?:include|exclude|types))?)$/;

function assertMayChange(store: Store, keys: string[]): void {
  const key = store.access.agent ? keys.find((candidate) => GUARDING_KEY.test(candidate)) : undefined;
  if (key) throw new SheafError('forbidden', `Only a person changes "${key}".`, 'Ask the user to run sheaf config.');
}

/** Lists the settings of `sheaf.yaml`, after changing those in `changes`. */
export async function config(store: Store, changes: Record<string, unknown> = {}): Promise<ConfigResult> {
  if (Object.keys(changes).length === 0)
    return { path: CONFIG_FILE, settings: settingsOf(configSchema, await store.config()) };
  assertMayChange(store, Object.keys(changes));
  return write(store, 'config', changes, async (clean) => {
    // The cleaned keys are the ones that are set.
    if (Object.keys(clean).some((key) => key.split('.')[0] === 'harmless')) assertMayAllow(store);
    const change = changedSettings(store, clean);
    return {
      subject: `Set ${Object.keys(clean).join(', ')}`,
      changes: [change],
      result: { path: CONFIG_FILE, settings: settingsOf(configSchema, parseConfig(change.bytes, CONFIG_FILE)) },
    };
  });
}

/** The same for the user's own settings. */
export function userConfig(changes: Record<string, unknown> = {}): ConfigResult {
  const path = userConfigFile();
  let bytes = readIfPresent(path) ?? Buffer.alloc(0);
  for (const [key, value] of Object.entries(changes)) bytes = withSetting(bytes, path, userConfigSchema, key, value);
  const settings = settingsOf(userConfigSchema, parseUserConfig(bytes, path));
  if (Object.keys(changes).length > 0) writeAtomically(path, bytes, { private: true });
  return { path, settings };
}
