import { FIRST_PASSAGE_ZONE } from '../../engine/rank/corpus.ts';
import { claimsIn, contradictionBetween, keysOf, LONGEST_NOTE } from '../../recall/compare/contradictions.ts';
import { claimOf, type Survey } from '../../recall/compare/survey.ts';
import { dateOf } from '../../recall/search/filter.ts';
import type { SeenNote } from '../../store/gate/cleared.ts';
import { startOf } from '../../store/links/succession.ts';
import { type DraftProposal, instruction } from './proposal.ts';

/** More notes than this with one pattern are a list, such as the rows of a table. */
const LONGEST_SERIES = 4;

/** Proposes that the later of two notes at odds replace the earlier. Notes meet only through a shared key. */
export function replacementProposals(survey: Survey): DraftProposal[] {
  const { view } = survey;
  const byKey = new Map<string, Set<SeenNote>>();
  for (const note of survey.knowledge) {
    if (view.index.catalog.length(note.number, FIRST_PASSAGE_ZONE) > LONGEST_NOTE / 4 || note.validTo !== undefined)
      continue;
    for (const key of claimsIn(claimOf(survey, note))
      .flatMap(keysOf)
      .map((terms) => `${note.project} ${terms}`)) {
      byKey.set(key, (byKey.get(key) ?? new Set<SeenNote>()).add(note));
    }
  }
  const timeOf = (note: SeenNote): number => startOf(note) ?? dateOf(note, view);
  const claimant = (note: SeenNote): { title: string; body: string } => ({
    title: note.title,
    body: claimOf(survey, note),
  });
  const proposals = new Map<SeenNote, DraftProposal>();
  for (const notes of byKey.values()) {
    if (notes.size > LONGEST_SERIES) continue;
    // Ids sort by time, which settles notes written within one second.
    const [latest, ...earlier] = [...notes].sort(
      (a, b) => timeOf(b) - timeOf(a) || (b.id ?? '').localeCompare(a.id ?? ''),
    ) as [SeenNote, ...SeenNote[]];
    for (const old of earlier.filter((note) => !proposals.has(note))) {
      const [now, then] = contradictionBetween(claimant(latest), claimant(old)) ?? [];
      if (!now) continue;
      const reason = `The later note says "${now}", and the earlier "${then}"`;
      proposals.set(
        old,
        instruction(
          { kind: 'contradiction', paths: [latest.path, old.path], reason },
          'supersede',
          `Replace ${old.title}`,
        ),
      );
    }
  }
  return [...proposals.values()];
}
