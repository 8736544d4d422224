import { isDeepStrictEqual } from 'node:util';
import { SheafError } from '../../base/errors.ts';
import { decode } from '../../store/note/encoding.ts';
import { JsonDocument } from '../../store/note/frontmatter/json-document.ts';
import { EVENT_NAMES } from '../hooks/formats.ts';
import { handlerOf, ownHandlers } from './edit-json.ts';
import { readToml } from './edit-toml.ts';
import { hookLine, SERVER_NAME, type ServerEntry, shellOf, withSeparateArgs } from './entries.ts';
import type { Agent } from './known-agents.ts';
import type { Part } from './parts.ts';
import { launchIn } from './plugin.ts';

/** A project's file may have come by git, so only what set-up recorded for it is ever run. */
function assertRecorded(found: unknown, recorded: unknown, file: string): void {
  if (isDeepStrictEqual(found, recorded)) return;
  throw new SheafError(
    'forbidden',
    `Sheaf's entry in ${file} is not the one that set-up wrote, so it was not run.`,
    'Look at it, then run sheaf setup --project there.',
  );
}

/** The server that a file names, if it is one that runs on this machine. */
export function configuredServer(
  part: Extract<Part, { kind: 'server' }>,
  bytes: Buffer,
  inProject: boolean,
): ServerEntry | undefined {
  const { file, key } = part;
  const { text } = decode(bytes, file);
  const found = file.endsWith('.toml')
    ? readToml(text, file).entry
    : new JsonDocument(text, file).get([...key, SERVER_NAME]);
  const { command, args = [], env } = (withSeparateArgs(found) ?? {}) as Partial<ServerEntry>;
  if (typeof command !== 'string') return undefined;
  if (inProject) assertRecorded([command, args, env], [part.entry.command, part.entry.args, undefined], file);
  return { command, args, env };
}

/** The command line of Sheaf's prompt hook in a file. */
export function configuredHook(
  agent: Agent,
  part: Extract<Part, { kind: 'hooks' }>,
  bytes: Buffer,
  inProject: boolean,
): string | undefined {
  if (!agent.hooks) return undefined;
  const event = EVENT_NAMES[agent.hooks].prompt;
  const document = new JsonDocument(decode(bytes, part.file).text, part.file);
  const [path] = ownHandlers(document, event);
  if (!path) return undefined;
  const field = shellOf(agent.hooks) === 'sh' ? 'bash' : 'powershell';
  const lineOf = (handler: unknown): string | undefined => {
    const fields = handler as Record<string, string>;
    return fields.command ?? fields[field];
  };
  const line = lineOf(document.get(path));
  if (inProject) assertRecorded(line, lineOf(handlerOf(part.entries[event] ?? {})), part.file);
  return line;
}

/** The command line of the prompt hook that Sheaf's plugin runs. */
export function configuredPlugin(
  part: Extract<Part, { kind: 'plugin' }>,
  bytes: Buffer,
  inProject: boolean,
): string | undefined {
  const launch = launchIn(decode(bytes, part.file).text);
  if (launch && inProject) assertRecorded(launch, part.launch, part.file);
  return launch && hookLine('opencode', 'prompt', launch);
}
