import type { Survey } from '../../recall/compare/survey.ts';
import { whyOutdated } from '../../recall/context/item.ts';
import { neverFades } from '../../recall/signals/priors.ts';
import { keyOf } from '../../recall/usage/log.ts';
import { usageOf } from '../../recall/usage/overview.ts';
import type { SeenNote } from '../../store/gate/cleared.ts';
import { edgesOf } from '../../store/links/link-graph.ts';
import { DAY } from '../../store/note/dates.ts';
import { type DraftProposal, instruction } from './proposal.ts';

const FADES_AFTER = 90 * DAY;
/** About two verdicts against a note, and none for it. */
const DISCREDITED = -1.3;

function archiving(kind: 'stale' | 'fading', { path, title }: SeenNote, reason: string): DraftProposal {
  return instruction({ kind, paths: [path], reason }, 'archive', `Archive ${title}`);
}

/** Notes that no longer hold, and agents' notes that nobody has had a use for. */
export function archiveProposals({ store, view, knowledge, project, now }: Survey): DraftProposal[] {
  const { uses, credits } = usageOf(store);
  const linked = new Set(
    edgesOf(view)
      .filter(({ from }) => view.index.catalog.isInUse(view.tree.byPath.get(from)?.number ?? -1))
      .map(({ to }) => to),
  );
  const isFading = (note: SeenNote): boolean => {
    // People's notes in other vaults have authors too, but no id of Sheaf's.
    const isAgents =
      note.author !== undefined && note.author !== 'tidy' && (note.id !== undefined || note.review !== undefined);
    const isUnused = !uses.has(keyOf(note)) && (credits.get(keyOf(note)) ?? 0) <= 0 && !linked.has(note.path);
    return (
      isAgents &&
      isUnused &&
      !neverFades(note) &&
      (note.importance ?? 0.5) <= 0.5 &&
      now - (note.updated ?? note.created ?? now) > FADES_AFTER
    );
  };
  return knowledge.flatMap((note) => {
    // A flagged note is in the queue already.
    if (note.review && view.properties(note).flagged) return [];
    const outdated = whyOutdated(note, view, project);
    if (outdated) return [archiving('stale', note, `It may be outdated: ${outdated}.`)];
    if ((credits.get(keyOf(note)) ?? 0) <= DISCREDITED)
      return [archiving('stale', note, 'It has had repeated negative feedback.')];
    if (!isFading(note)) return [];
    const reason = `${note.author} wrote it over three months ago, and nothing uses it or links to it.`;
    return [archiving('fading', note, reason)];
  });
}

/** Scratch notes whose conversation has surely ended, although no hook said so. */
export function endedScratchNotes({ notes, now }: Survey): SeenNote[] {
  return notes.filter(
    (note) => note.type === 'scratch' && !note.pinned && now - (note.updated ?? note.created ?? now) > DAY,
  );
}
