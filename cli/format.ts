import { withInvisiblesShown } from '../lib/base/strings.ts';
import type { ListedNote } from '../lib/recall/search/listing.ts';
import type { Remark } from '../lib/recall/usage/remarks.ts';
import { bold, dim, green, red, yellow } from './terminal.ts';

/** What sets a note apart from a plain, approved one. */
export function badges({ type, status, review }: ListedNote): string {
  const plain = [type === 'note' ? undefined : type, status].filter(Boolean).join(', ');
  return [plain && dim(`[${plain}]`), review && yellow('[unreviewed]')]
    .filter(Boolean)
    .map((badge) => ` ${badge}`)
    .join('');
}

export function remarkLines(remarks: Remark[] = []): string[] {
  return remarks.map(
    ({ at, actor, verdict, text }) =>
      `${yellow('Remark:')} ${withInvisiblesShown(text)}  ${dim(`${verdict} · ${actor} · ${at.slice(0, 10)}`)}`,
  );
}

export function highlighted(text: string, ranges: [number, number][]): string {
  let result = '';
  let done = 0;
  for (const [start, end] of ranges) {
    result += text.slice(done, start) + bold(yellow(text.slice(start, end)));
    done = end;
  }
  return result + text.slice(done);
}

export function colouredDiff(diff: string): string {
  return diff.replace(/^[-+@].*/gm, (line) => {
    if (/^(?:@@|\+\+\+ |--- )/.test(line)) return dim(line);
    return line.startsWith('+') ? green(line) : red(line);
  });
}

export function indented(text: string, indent = '  '): string {
  return text.trimEnd().replace(/^(?=.)/gm, indent);
}

const WIDEST_LABEL = 48;

/** Rows of a label and a value, with the values in one column. Rows without a value are left out. */
export function table(rows: [label: string, value: string | undefined | false][]): string {
  const shown = rows.filter(([, value]) => value);
  const width = shown.reduce((widest, [label]) => Math.max(widest, label.length), 0);
  return shown.map(([label, value]) => `${label.padEnd(Math.min(width, WIDEST_LABEL))}  ${value}`).join('\n');
}
