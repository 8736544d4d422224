import { oneLine, shorten } from '../../base/strings.ts';
import { quoted } from '../../engine/text/budget.ts';
import { withoutBlanks } from '../../engine/text/excerpt.ts';
import type { ClearedText, SeenNote } from '../../store/gate/cleared.ts';
import { reshaped } from '../../store/gate/cleared.ts';
import type { View } from '../../store/gate/view.ts';
import { dayOf } from '../../store/note/dates.ts';
import { property, textsOf } from '../../store/note/properties.ts';
import { RETIRED_STATUSES } from '../../store/note/status.ts';
import type { Project } from '../projects/project.ts';
import { citationProblem } from './cites.ts';

/** Wraps all that Sheaf puts into a conversation, so that a model can tell it from the user, and a capture can skip it. */
export const FENCE = 'sheaf-notes';

/** Why a note may not hold any more. Cited code can be checked only from inside its own project. */
export function whyOutdated(note: SeenNote, view: View, project: Project | undefined): string | undefined {
  if (RETIRED_STATUSES.includes(note.status ?? '')) return note.status;
  if (note.validTo !== undefined && note.validTo <= Date.now()) return `expired ${dayOf(note.validTo - 1)}`;
  const properties = view.properties(note);
  if (properties.flagged) return 'reported as wrong';
  if (!project || note.project !== project.name) return undefined;
  return textsOf(property(properties, 'cites'))
    .map((citation) => citationProblem(project.checkout.repository.top, citation))
    .find(Boolean);
}

/** `held` is for a note that was true at the time asked about, and so is not outdated by having ended since. */
export function labelsOf(note: SeenNote, view: View, project: Project | undefined, held?: string): string[] {
  const outdated = whyOutdated(held ? { ...note, status: undefined, validTo: undefined } : note, view, project);
  return [note.review && 'unreviewed', held, outdated && `possibly outdated: ${outdated}`].filter(
    (label) => typeof label === 'string',
  );
}

/** Text that cannot close the fence, nor hide anything from a person who reads the conversation. */
export function asData(text: string): string {
  return text
    .replace(/[\u200b\u202a-\u202e\u2060-\u2069\u{e0000}-\u{e007f}]/gu, '')
    .replace(new RegExp(`<(?=\\s*/?\\s*${FENCE})`, 'gi'), '&lt;');
}

export function renderItem(number: number, note: SeenNote, labels: string[], content: ClearedText): ClearedText {
  const title = note.path.endsWith(`/${note.title}.md`) ? '' : `${shorten(note.title, 100)} · `;
  const facts = [
    note.path,
    note.type !== 'note' && note.type,
    note.created !== undefined && dayOf(note.created),
    ...labels,
  ].filter(Boolean);
  const source = `[${number}] ${oneLine(title + facts.join(' · '))}`;
  return reshaped(content, (text) => asData(`${source}${text.trim() ? `\n${quoted(withoutBlanks(text))}` : ''}\n\n`));
}
