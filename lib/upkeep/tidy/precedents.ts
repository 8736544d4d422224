import { counted } from '../../base/strings.ts';
import type { Fix } from '../../capture/conversation/failures.ts';
import { code, inertLine } from '../../capture/conversation/inert.ts';
import { inertTitle } from '../../capture/conversation/inert-title.ts';
import type { Outcome } from '../../capture/conversation/outcomes.ts';
import { linesOf, sectionsOf } from '../../capture/conversation/sections.ts';
import { recurrenceKeys, rejectedClaims } from '../../capture/review/rejections.ts';
import type { Survey } from '../../recall/compare/survey.ts';
import { linkTo } from '../../store/write/edits.ts';
import type { DraftProposal } from './proposal.ts';
import { type Occurrence, type Recurrence, recurrencesIn } from './recurrences.ts';

const CONFIDENCE: Record<Outcome, number> = { success: 0.7, partial: 0.4, failure: 0.3, unknown: 0.2 };
const MOST_CITED = 20;
const MOST_LINES = 6;

/** A note for each failure or cure that keeps coming back, unless one waits, was kept or was rejected. */
export function precedentProposals(survey: Survey): DraftProposal[] {
  const { store, view } = survey;
  const ofTidy = view.notesAndHeld().filter(({ author }) => author === 'tidy');
  const settled = new Set([
    ...rejectedClaims(store),
    ...ofTidy.flatMap((note) => recurrenceKeys(view.properties(note))),
  ]);
  return recurrencesIn(survey)
    .filter(({ keys }) => !keys.some((key) => settled.has(key)))
    .sort((a, b) => b.occurrences.length - a.occurrences.length)
    .map((recurrence) => precedentOf(survey, recurrence));
}

function precedentOf(survey: Survey, recurrence: Recurrence): DraftProposal {
  const all = [...new Set(recurrence.occurrences.map(({ note }) => note))];
  // The first one gave the pattern its wording. Nothing is quoted from a note that is not cited, whose marks would be missed.
  const cited = all.filter((_, at) => at === 0 || at > all.length - MOST_CITED);
  const occurrences = recurrence.occurrences.filter(({ note }) => cited.includes(note));
  const { title, claim, details } = wordingOf(survey, { ...recurrence, occurrences });
  const reason = `${claim} in ${counted(all.length, 'conversation')}.`;
  const paths = cited.map(({ path }) => path);
  const properties = {
    type: 'precedent',
    project: cited[0]?.project,
    confidence: confidenceOf(occurrences),
    learned_in: paths.map(linkTo),
    recurrence: recurrence.keys,
  };
  const body = `${reason}\n\n${commonest(details).join('\n')}\n`;
  return { kind: 'precedent', paths, reason, title: inertTitle(title), properties, body };
}

function wordingOf(
  { view }: Survey,
  { kind, text, occurrences }: Recurrence,
): { title: string; claim: string; details: string[] } {
  const failures = occurrences.flatMap(({ failure }) => failure ?? []);
  if (kind === 'command')
    return {
      title: `When ${text} fails`,
      claim: `${code(text)} failed`,
      details: failures.flatMap(({ fix }) => cures(fix)),
    };
  if (kind === 'cure') {
    const details = failures.map(({ command }) => `Cured ${code(command)}`);
    return { title: `What ${text} cures`, claim: `${code(text)} made a failing command pass`, details };
  }
  const details = occurrences.map(({ note }) => {
    const outcome = sectionsOf(view.body(note)).find(({ heading }) => heading === '## Outcome');
    return linesOf(outcome).find((line) => line.trim()) ?? 'No answer.';
  });
  return { title: `Often fails: ${text}`, claim: `"${inertLine(text)}" ended in failure`, details };
}

function cures(fix: Fix | undefined): string[] {
  if (!fix) return ['Was not seen to pass'];
  const steps = [
    ...fix.ran.map((command) => `Passed after running ${code(command)}`),
    ...fix.edited.map((path) => `Passed after editing ${code(path)}`),
  ];
  return steps.length > 0 ? steps : ['Passed on another try'];
}

function tally<Item>(items: Item[]): [Item, number][] {
  const counts = new Map<Item, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a);
}

function commonest(details: string[]): string[] {
  const lines = tally(details).map(([detail, count]) => `- ${detail}${count > 1 ? ` (${count} times)` : ''}`);
  return lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES), `- (${lines.length - MOST_LINES} more)`] : lines;
}

/** By the commonest outcome. In a tie, the less certain one counts. */
function confidenceOf(occurrences: Occurrence[]): number {
  const lowestFirst = occurrences.map(({ outcome }) => CONFIDENCE[outcome]).sort((a, b) => a - b);
  return tally(lowestFirst)[0]?.[0] ?? CONFIDENCE.unknown;
}
