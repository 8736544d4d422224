import { SheafError } from '../../base/errors.ts';
import { counted } from '../../base/strings.ts';
import { isQueued } from '../../capture/review/queue.ts';
import { claimKey, rejectedClaims } from '../../capture/review/rejections.ts';
import { type Survey, surveyOf } from '../../recall/compare/survey.ts';
import { projectAt } from '../../recall/projects/project.ts';
import { type UnhelpfulNote, unhelpfulNotes } from '../../recall/usage/effectiveness.ts';
import { readNote } from '../../store/find-note.ts';
import type { PublishSettings } from '../../store/gate/audience.ts';
import { marksFrom } from '../../store/gate/inherit.ts';
import { timestamp } from '../../store/note/dates.ts';
import type { Store } from '../../store/store.ts';
import { folderFor, newId, PathAllocator } from '../../store/write/changes.ts';
import { Edits } from '../../store/write/edits.ts';
import type { Written } from '../../store/write/plan.ts';
import { write } from '../../store/write/write.ts';
import { archiveProposals, endedScratchNotes } from './ageing.ts';
import { digestProposals, lessonProposals, procedureProposals } from './consolidation.ts';
import { duplicateGroups, isMirrored, mergeProposals } from './duplicates.ts';
import { precedentProposals } from './precedents.ts';
import { type Profile, profileOf } from './profile.ts';
import { type DraftProposal, heldText, PROPOSAL_KINDS, type Proposal } from './proposal.ts';
import { replacementProposals } from './replacements.ts';
import { plainClaims, type Rewriting, rewriteProposals } from './rewrite.ts';
import { archiveScratchNote } from './scratch.ts';
import { undoTidy } from './undo.ts';

export interface TidyOptions {
  /** Queue the proposals for review, and archive ended scratch notes, in one commit. Without it, a preview. */
  apply?: boolean;
  /** Take back the last applied tidy instead. */
  undo?: boolean;
  /** Let the user's model write the digests and the merged notes. */
  model?: boolean;
  /** A working directory, in whose project cited code is checked. */
  cwd?: string;
}

export interface TidyResult extends Partial<Written> {
  /** Those that are neither queued nor rejected already. */
  proposals: Proposal[];
  /** Scratch notes whose conversation has ended. */
  ended: string[];
  /** Groups of equal pages in parallel folders, such as translations. They get no proposal. */
  mirrored: number;
  /** Notes that this machine's packs often had in the last 30 days, and that seldom or never helped. */
  unhelpful?: UnhelpfulNote[];
  profile?: Profile;
  rewritten?: Rewriting;
  /** The files that were written or taken back. */
  paths?: string[];
}

/** A queue that nobody can get through is as good as none. The rest waits for a later run. */
const MOST_PER_KIND = 20;

export async function tidy(store: Store, options: TidyOptions = {}): Promise<TidyResult> {
  if (store.access.agent) throw new SheafError('forbidden', 'Only a person tidies.', 'Ask the user to run sheaf tidy.');
  if (options.undo) return { proposals: [], ended: [], mirrored: 0, ...(await undoTidy(store)) };
  const { publish } = await store.config();
  const view = await store.current();
  const survey = surveyOf(store, view, await projectAt(store, view, options.cwd));
  const groups = duplicateGroups(survey);
  const duplicates = groups.filter((group) => !isMirrored(group));
  const plain = withoutSettled(survey, [
    ...mergeProposals(duplicates, publish),
    ...replacementProposals(survey),
    ...archiveProposals(survey),
    ...digestProposals(survey),
    ...lessonProposals(survey, duplicates),
    ...procedureProposals(survey),
    ...precedentProposals(survey),
  ]).map((draft) => withMarks(survey, draft, publish));
  const { drafts, ...byModel } = options.model ? await rewriteProposals(survey, plain) : { drafts: plain };
  const result: TidyResult = {
    ...byModel,
    proposals: drafts.map(({ kind, paths, reason }) => ({ kind, paths, reason })),
    ended: endedScratchNotes(survey).map(({ path }) => path),
    mirrored: groups.length - duplicates.length,
    unhelpful: unhelpfulNotes(store, survey.notes),
    profile: profileOf(survey),
  };
  return options.apply ? { ...result, ...(await apply(store, drafts, result.ended)) } : result;
}

/** A proposal is known by its text, so one that waits or was rejected is not made again. */
function withoutSettled({ store, view }: Survey, drafts: DraftProposal[]): DraftProposal[] {
  const waiting = view.index
    .notes()
    .filter((note) => isQueued(note) && note.author === 'tidy')
    .map(({ path }) => readNote(store, path));
  const settled = new Set([
    ...rejectedClaims(store),
    ...waiting.map(({ summary, body }) => claimKey(summary.title, body)),
  ]);
  for (const [rewritten, plain] of Object.entries(plainClaims(store))) if (settled.has(rewritten)) settled.add(plain);
  return drafts.filter(({ title, body }) => !settled.has(claimKey(title, body)));
}

/** A proposal quotes its notes, and is as hidden as the strictest of them. */
function withMarks({ view }: Survey, draft: DraftProposal, publish?: PublishSettings): DraftProposal {
  const sources = draft.paths.flatMap((path) => view.noteAt(path) ?? []);
  return { ...draft, properties: { ...draft.properties, ...marksFrom(sources, publish) } };
}

function apply(store: Store, drafts: DraftProposal[], ended: string[]): Promise<Written & { paths: string[] }> {
  const chosen = PROPOSAL_KINDS.flatMap((kind) =>
    drafts.filter((draft) => draft.kind === kind).slice(0, MOST_PER_KIND),
  );
  return write(store, 'tidy', chosen, async (clean) => {
    const view = await store.current();
    const edits = new Edits(store, view);
    const allocator = new PathAllocator(store, view);
    for (const draft of clean) {
      const folder =
        { proposal: 'review', digest: 'sessions' }[String(draft.properties.type)] ??
        (await folderFor(store, draft.properties.project as string | undefined));
      edits.create(allocator.forTitle(folder, draft.title), heldText(draft, newId(), timestamp()));
    }
    for (const path of ended) archiveScratchNote(edits, path);
    const changes = edits.changes();
    const warnings =
      drafts.length > chosen.length
        ? [`${counted(drafts.length - chosen.length, 'proposal')} left for a later run.`]
        : [];
    return {
      subject: `Tidy: ${counted(chosen.length, 'proposal')}`,
      changes,
      warnings,
      discards: true,
      result: { paths: changes.map(({ path }) => path) },
    };
  });
}
