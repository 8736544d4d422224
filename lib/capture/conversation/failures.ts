import { startLike } from '../../base/patterns.ts';
import { code, codeSpansIn } from './inert.ts';
import { linesOf, sectionsOf } from './sections.ts';

/** What was done between a command's failure and its next success. With nothing in it, a retry was enough. */
export interface Fix {
  edited: string[];
  ran: string[];
  /** How many earlier steps there was no room for. */
  more?: number;
}

export interface Failure {
  command: string;
  /** Missing if the command never passed. */
  fix?: Fix;
}

/** A failure as a digest keeps it. */
export interface OpenFailure extends Failure {
  /** The same for each try of the command, of which `command` may be only the start. */
  key: string;
  /** What has been done since, while it has not passed. */
  tried?: Fix;
}

export const FAILED_HEADING = '## Failed commands';

const MOST = { edited: 6, ran: 4 };
const LOOKS = startLike(`ls, cat, head, tail, less, grep, rg, fd, pwd, cd, echo, which, wc, tree, stat, file, diff, nl,
  sort, sleep, sed -n, find(?!.* -(?:delete|exec)), git (?:status|diff|log|show|blame|grep), dir, type`);
/** With its capital, since a trace's tool may be named `get-weather`. */
const POWERSHELL_LOOKS = /^Get-\w/;
const WRITES_A_FILE = />\s*(?!&|\/dev\/null)[^\s>]/;

/** Whether a command only looks around, and so can have fixed nothing. */
export function onlyLooks(command: string): boolean {
  const unquoted = command.replace(/"[^"]*"|'[^']*'/g, '""');
  const parts = unquoted.trim().split(/\s*(?:&&|\|\|?|;|\n)\s*/);
  return !WRITES_A_FILE.test(unquoted) && parts.every((part) => LOOKS.test(part) || POWERSHELL_LOOKS.test(part));
}

/** Notes a step for each command that is still failing. The latest steps are the likeliest cure, so those stay. */
export function addStep(failures: OpenFailure[], kind: 'edited' | 'ran', step: string): void {
  for (const { tried } of failures) {
    if (!tried) continue;
    tried[kind] = [...tried[kind].filter((other) => other !== step), step];
    if (tried[kind].length <= MOST[kind]) continue;
    tried[kind].shift();
    tried.more = (tried.more ?? 0) + 1;
  }
}

/** `` - `make`: passed after editing `a.c`, `b.c` and running `make clean` ``, which `failuresIn` reads back. */
export function failureLine({ command, fix }: Failure): string {
  if (!fix) return `- ${code(command)}`;
  const steps = [
    fix.edited.length > 0 && `editing ${fix.edited.map(code).join(', ')}`,
    fix.ran.length > 0 && `running ${fix.ran.map(code).join(', ')}`,
  ].filter(Boolean);
  const more = fix.more ? ` (and ${fix.more} earlier)` : '';
  return `- ${code(command)}: passed ${steps.length > 0 ? `after ${steps.join(' and ')}${more}` : 'on another try'}`;
}

function failureOn(line: string): Failure[] {
  const { spans, rest } = codeSpansIn(line);
  const [first, ...steps] = spans;
  if (first?.before !== '- ') return [];
  if (!(steps[0]?.before ?? rest).startsWith(': passed')) return [{ command: first.text }];
  const fix: Fix = { edited: [], ran: [] };
  let list: string[] | undefined;
  for (const { before, text } of steps) {
    if (before.endsWith(' editing ')) list = fix.edited;
    else if (before.endsWith(' running ')) list = fix.ran;
    else if (before !== ', ') break;
    list?.push(text);
  }
  const more = /^ \(and (\d+) earlier\)/.exec(rest)?.[1];
  return [{ command: first.text, fix: more ? { ...fix, more: Number(more) } : fix }];
}

/** The failed commands of a conversation's note, each with what fixed it. Lines of any other shape are passed over. */
export function failuresIn(body: string): Failure[] {
  return linesOf(sectionsOf(body).find(({ heading }) => heading === FAILED_HEADING)).flatMap(failureOn);
}
