import { oneLine } from '../../base/strings.ts';
import { cleaned, type FileEdit, type Happening } from '../../capture/conversation/conversation.ts';
import { brief } from '../../capture/conversation/digest.ts';
import { onlyLooks } from '../../capture/conversation/failures.ts';
import { code } from '../../capture/conversation/inert.ts';

export type Call = Extract<Happening, { kind: 'call' }>;
export type Result = Pick<Extract<Happening, { kind: 'result' }>, 'outcome' | 'output'>;

/** In characters. */
const MOST = { command: 150, output: 500, sideOfEdit: 100 };
const MOST_EDITS = 3;
/** "OK" and "Done" tell nothing. */
const TINY = 20;
const BEFORE_THE_TROUBLE = 60;
/** A cut moves this far at most to fall between two words. */
const LONGEST_WORD = 40;

/** Agents put the server's name before an MCP tool's. The frameworks' adapters do not. */
const SHEAF_TOOL = /(?:^|[^a-z])sheaf(?:[^a-z]|$)|^(?:recall|remember|forget|feedback|sessions)$/i;
/** Sheaf with a command or a flag after it, however it is started. It may print any note, private ones too. */
const SHEAF_COMMAND = /(?<![\w.-])sheaf(?:@[\w.]+|\.cjs|\.cmd)?["']? +[a-z-]/;

/** The signs of what went wrong, the surest first. */
const TROUBLE = [
  /\bE(?!RROR|XIT|XPECT|NABLE|MPTY|NTER|VENT|XAMPLE)[A-Z]{4,}\b|\bERR_[A-Z_]+/, // ECONNREFUSED, but no plain word in capitals
  /\b[A-Z]\w+(?:Error|Exception)\b/,
  /\b(?:error|fatal|panic(?:ked)?)\b[^:]{0,20}:/i,
  /\b(?:fail(?:ed|ure)?|denied|refused|not found|timed out|cannot)\b/i,
];

function wordStart(text: string, from: number): number {
  const space = text.slice(from, from + LONGEST_WORD).indexOf(' ');
  const isSecondHalf = /[\udc00-\udfff]/.test(text.charAt(from));
  return from + (space < 0 ? Number(isSecondHalf) : space + 1);
}

/** The end, where most programs say how it went, and before it the first sign of trouble, or else the start. */
export function tellingPart(output: string): string {
  const text = oneLine(output);
  if (text.length <= MOST.output) return text;
  const endAt = wordStart(text, text.length - MOST.output / 2);
  const rest = text.slice(0, endAt);
  const trouble = TROUBLE.map((sign) => rest.search(sign)).find((at) => at >= 0) ?? 0;
  const start = trouble > BEFORE_THE_TROUBLE ? wordStart(rest, trouble - BEFORE_THE_TROUBLE) : 0;
  const early = brief(`${start > 0 ? '…' : ''}${rest.slice(start)}`, MOST.output / 2 - 1);
  return `${early} ${text.slice(endAt)}`;
}

function editLines({ path, patch, before, after }: FileEdit): string[] {
  const linesWith = (sign: string): string | undefined =>
    patch
      ?.split('\n')
      .flatMap((line) => (line.startsWith(sign) ? [line.slice(1)] : []))
      .join(' ');
  const sides = [before ?? linesWith('-'), after ?? linesWith('+')];
  return [brief(path, MOST.command), ...sides.map((side = '') => brief(side.trimStart(), MOST.sideOfEdit))];
}

/** A passage for search on one call, whose command and edits are cleaned. Nothing if the call tells nothing new. */
export function excerptOf(
  { tool = '', command = '', edits }: Call,
  { outcome, output = '' }: Result,
): string | undefined {
  const hasFailed = outcome === 'failed';
  if (SHEAF_TOOL.test(tool) || SHEAF_COMMAND.test(command)) return undefined;
  if (command && !hasFailed && onlyLooks(command)) return undefined;
  const isEdit = edits.length > 0 && !hasFailed;
  // Cleaning comes first, since half a credential would not be known for one. What an edit prints only repeats it.
  const told = isEdit ? '' : tellingPart(cleaned(output));
  if (!isEdit && told.length < (hasFailed ? 1 : TINY)) return undefined;
  const what = command ? [brief(command, MOST.command)] : edits.slice(0, MOST_EDITS).flatMap(editLines);
  const lines = [...(what.length > 0 ? what : [brief(cleaned(tool), MOST.command)]), told].filter(Boolean);
  // As code, in which no mark of a comment can hide the excerpts after it.
  return `## ${hasFailed ? 'Failed call' : 'Call'}\n\n${lines.map(code).join('\n')}\n\n`;
}
