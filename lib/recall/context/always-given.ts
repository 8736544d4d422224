import { compareText } from '../../base/fold.ts';
import { reshaped } from '../../store/gate/cleared.ts';
import type { View } from '../../store/gate/view.ts';
import { CARD, STANDING } from '../../store/index/catalog.ts';
import type { IndexedNote } from '../../store/index/note-index.ts';
import { isCurrent } from '../../store/note/status.ts';
import type { Project } from '../projects/project.ts';
import { belongsTo } from '../search/find.ts';
import { extractor } from './extracts.ts';
import { labelsOf } from './item.ts';
import { evenOffers } from './offers.ts';
import type { Offer } from './pack.ts';

const MOST = 40;

/** What an agent should always know: the project's card, pinned notes, preferences and caveats. No question affects it. */
export function standingNotes(view: View, project: Project | undefined): Offer[] {
  const { index, canSee } = view;
  const kindOf = (note: IndexedNote): number =>
    [note.type === 'project', note.pinned, note.type === 'preference', true].findIndex(Boolean);
  const applies = (note: IndexedNote): boolean =>
    (project ? belongsTo(project, note) : !note.project) &&
    (note.type !== 'project' || Boolean(note.project) || Boolean(note.pinned));
  const extract = extractor(new Map());
  return index.catalog
    .flagged(CARD | STANDING)
    .map((number) => index.note(number))
    .filter((note) => canSee(note) && isCurrent(note) && applies(note))
    .map(({ number }) => view.note(number))
    .sort(
      (a, b) =>
        kindOf(a) - kindOf(b) ||
        Number(Boolean(a.review)) - Number(Boolean(b.review)) ||
        (b.importance ?? 0.5) - (a.importance ?? 0.5) ||
        compareText(a.path, b.path),
    )
    .slice(0, MOST)
    .flatMap((note) => {
      const body = view.body(note);
      const extracts = extract(
        body,
        reshaped(body, (text) => text.slice(0, 1200)),
      );
      if (note.type === 'project' && !extracts.full) return [];
      return evenOffers({ note, labels: labelsOf(note, view, project) }, extracts);
    });
}
