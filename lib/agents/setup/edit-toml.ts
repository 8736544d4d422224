import { isDeepStrictEqual } from 'node:util';
import { parse } from 'smol-toml';
import { messageOf, SheafError } from '../../base/errors.ts';
import { withoutSpan, withParagraph } from './edit-block.ts';
import { nameTaken, withAddedFlags } from './edit-json.ts';
import { isOwnServer, SERVER_NAME, type ServerEntry } from './entries.ts';

/** Sheaf's table or one of its subtables, up to its last value. The comments after that belong to the next table. */
const OWN_TABLE =
  /^[ \t]*\[\s*mcp_servers\s*\.\s*["']?sheaf["']?\s*[.\]].*(?:(?:\n[ \t]*(?:#.*)?)*\n[ \t]*[^\s#[].*)*/gm;
const COMMAND = /^([ \t]*command\s*=\s*)(?:"(?:[^"\\]|\\.)*"|'[^']*')/m;
const ARGS = /^([ \t]*args\s*=\s*)\[(?:"(?:[^"\\]|\\.)*"|'[^']*'|[^\]"'])*\]/m;

/** Sheaf's entry in Codex's settings, and everything else in them. */
export function readToml(text: string, file: string): { entry: unknown; rest: object } {
  try {
    const { mcp_servers: servers, ...settings } = parse(text, { integersAsBigInt: 'asNeeded' });
    const { [SERVER_NAME]: entry, ...others } = (servers ?? {}) as Record<string, unknown>;
    return { entry: entry && JSON.parse(JSON.stringify(entry)), rest: { settings, others } };
  } catch (error) {
    // The rest of the message quotes the file, which may hold keys.
    const cause = `line ${(error as { line?: number }).line}: ${messageOf(error).split('\n')[0]}`;
    throw new SheafError(
      'invalid',
      `${file} does not parse as TOML (${cause}).`,
      'Mend it, then run sheaf setup again.',
    );
  }
}

/** Sets Sheaf's server, or without an entry removes it. The result is parsed to prove that nothing else changed. */
export function editToml(text: string, file: string, entry?: ServerEntry): string {
  const before = readToml(text, file);
  const own = isOwnServer(before.entry) ? before.entry : undefined;
  if (!entry && !own) return text;
  if (before.entry && !own) throw nameTaken(file);
  const wanted = entry && { ...own, command: entry.command, args: own ? withAddedFlags(entry, own) : entry.args };
  if (isDeepStrictEqual(wanted, own)) return text;
  const edited = spliced(text, wanted, own !== undefined);
  if (readsAs(edited, { entry: wanted, rest: before.rest })) return edited;
  throw new SheafError(
    'invalid',
    `${file} lists its servers in a form that set-up cannot edit safely.`,
    'Give each its own [mcp_servers.NAME] table, then run sheaf setup again.',
  );
}

function readsAs(text: string, expected: object): boolean {
  try {
    return isDeepStrictEqual(readToml(text, ''), expected);
  } catch {
    return false;
  }
}

function spliced(text: string, entry: ServerEntry | undefined, isPresent: boolean): string {
  if (!entry)
    return [...text.matchAll(OWN_TABLE)].reduceRight(
      (rest, { 0: table, index }) => withoutSpan(rest, index, index + table.length),
      text,
    );
  // A JSON string is a TOML string too.
  const command = JSON.stringify(entry.command);
  const args = `[${entry.args.map((arg) => JSON.stringify(arg)).join(', ')}]`;
  if (!isPresent) return withParagraph(text, `[mcp_servers.${SERVER_NAME}]\ncommand = ${command}\nargs = ${args}`);
  return text.replace(OWN_TABLE, (table) =>
    table.replace(COMMAND, (_, key) => key + command).replace(ARGS, (_, key) => key + args),
  );
}
