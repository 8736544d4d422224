import { SheafError } from '../../base/errors.ts';
import type { JsonDocument, JsonPath } from '../../store/note/frontmatter/json-document.ts';
import { isOwnHook, isOwnServer, SERVER_NAME, type ServerEntry, withSeparateArgs } from './entries.ts';
import type { Part } from './parts.ts';

export function nameTaken(file: string): SheafError {
  return new SheafError(
    'exists',
    `${file} has a server "${SERVER_NAME}" that set-up did not write.`,
    'Remove or rename it, then run sheaf setup again.',
  );
}

/** Sets Sheaf's server, or removes it. Keys and flags that the user added to it stay. */
export function editServer(document: JsonDocument, part: Extract<Part, { kind: 'server' }>, isWanted: boolean): void {
  const path = [...part.key, SERVER_NAME];
  const present = withSeparateArgs(document.get(path));
  const asWritten = ({ command, args, ...extras }: ServerEntry): object =>
    part.hasCommandList ? { ...extras, command: [command, ...args] } : { ...extras, command, args };
  if (!isWanted) {
    if (isOwnServer(present)) document.remove(path);
  } else if (present === undefined) document.set(path, asWritten(part.entry));
  else if (isOwnServer(present)) {
    const moved = asWritten({ command: part.entry.command, args: withAddedFlags(part.entry, present) });
    for (const [key, value] of Object.entries(moved)) document.set([...path, key], value);
  } else throw nameTaken(part.file);
}

/** Dropping a `--read-only` would quietly let the agent write. */
export function withAddedFlags(entry: ServerEntry, present: ServerEntry): string[] {
  const isVault = (index: number): boolean => present.args[index] === '--vault';
  return [...entry.args, ...present.args.filter((_, index) => index > 1 && !isVault(index) && !isVault(index - 1))];
}

function listAt(document: JsonDocument, path: JsonPath): unknown[] {
  const value = document.get(path);
  return Array.isArray(value) ? value : [];
}

/** Where Sheaf's handlers for an event are: in its list, or inside a group that may hold others' too. */
export function ownHandlers(document: JsonDocument, event: string): JsonPath[] {
  return listAt(document, ['hooks', event]).flatMap((item, index) => {
    if (isOwnHook(item)) return [['hooks', event, index]];
    const group = ['hooks', event, index, 'hooks'];
    return listAt(document, group).flatMap((handler, inner) => (isOwnHook(handler) ? [[...group, inner]] : []));
  });
}

export function handlerOf(entry: object): object {
  return (entry as { hooks?: object[] }).hooks?.[0] ?? entry;
}

export function addHooks(document: JsonDocument, entries: Record<string, object>): void {
  for (const [event, entry] of Object.entries(entries)) {
    const [first, ...repeats] = ownHandlers(document, event);
    for (const path of repeats.reverse()) removeHandler(document, path);
    if (first) for (const [key, value] of Object.entries(handlerOf(entry))) document.set([...first, key], value);
    else document.set(['hooks', event, listAt(document, ['hooks', event]).length], entry);
  }
}

export function removeHooks(document: JsonDocument, events: string[]): void {
  for (const event of events.toReversed())
    for (const path of ownHandlers(document, event).reverse()) removeHandler(document, path);
}

function removeHandler(document: JsonDocument, path: JsonPath): void {
  const isAloneInGroup = path.length > 3 && listAt(document, path.slice(0, -1)).length === 1;
  document.remove(isAloneInGroup ? path.slice(0, 3) : path);
}
