import { SheafError } from '../../base/errors.ts';
import { counted } from '../../base/strings.ts';
import { sessionId } from '../../capture/conversation/conversation.ts';
import { addTime, addTurn, emptyDigest } from '../../capture/conversation/digest.ts';
import { inertTitle } from '../../capture/conversation/inert-title.ts';
import type { Outcome } from '../../capture/conversation/outcomes.ts';
import { TRACE } from '../../capture/conversation/trace-id.ts';
import { marksForChange, marksForNew } from '../../capture/review/agent-marks.ts';
import type { Verdict } from '../../recall/usage/feedback.ts';
import { feedbackEvent } from '../../recall/usage/give-feedback.ts';
import { keyOf } from '../../recall/usage/log.ts';
import { notesWithKeys, usedEvent } from '../../recall/usage/used.ts';
import { assertInScope, type View } from '../../store/gate/view.ts';
import type { IndexedNote } from '../../store/index/note-index.ts';
import { hashOf, type Note } from '../../store/note/note.ts';
import { textOf, textsOf } from '../../store/note/properties.ts';
import type { Store } from '../../store/store.ts';
import { linkTo } from '../../store/write/edits.ts';
import { type LoggedEvent, logEvents } from '../../store/write/events.ts';
import type { Plan, Written } from '../../store/write/plan.ts';
import { write } from '../../store/write/write.ts';
import { type Archive, type Noted, type Reading, withArchive } from './archive.ts';
import { ImportPlan } from './plan.ts';
import { recorder } from './recorder.ts';
import type { Trace } from './trace.ts';
import { happeningsOf } from './trace-happenings.ts';
import { DEFAULT_SOURCE, notesOf, parentOf, runName } from './trace-references.ts';
import { checkedTrace } from './trace-schema.ts';
import { continues, readSeal, type Seal, sealOf, sealText } from './trace-seal.ts';

interface Recorded {
  /** The id of its note. */
  id: string;
  path: string;
  /** An earlier call had begun it. */
  existing: boolean;
  changed: boolean;
  /** The paths of the notes proposed for review. */
  held: string[];
}

export type RecordResult = Recorded & Written;

const REMEMBERED_CALLS = 1000;
/** Any other outcome says only that the notes were used. */
const VERDICTS: Partial<Record<Outcome, Verdict>> = { success: 'succeeded', failure: 'failed' };

/** Keeps a run of any framework as a conversation. Each call gives all of it so far. */
export async function record(store: Store, input: Trace): Promise<RecordResult> {
  const trace = checkedTrace(input);
  // A first index is built before other writers have to wait for it.
  await store.current();
  return withArchive(store, async (archive) => {
    const given = archive.keepsExcerpts ? trace : withoutOutput(trace);
    const { noted, ...result } = await write(store, 'session', given, (clean) => planFor(store, archive, clean));
    if (noted) archive.save('noted', result.id, noted);
    return result;
  });
}

/** What will not be kept need not be searched for secrets. */
function withoutOutput({ steps, ...trace }: Trace): Trace {
  const emptied = (value: unknown): string | undefined => (value === undefined ? undefined : '');
  return {
    ...trace,
    steps: steps?.map((step) => ({ ...step, result: emptied(step.result), error: emptied(step.error) })),
  };
}

async function planFor(store: Store, archive: Archive, trace: Trace): Promise<Plan<Recorded & { noted?: Noted }>> {
  const view = await store.current();
  assertInScope(view, trace.project);
  const seal = sealOf(trace);
  const run = runName(store, trace, trace.id ?? seal.call);
  const id = sessionId(TRACE, run);
  const plan = new ImportPlan(store, view, archive);
  const old = plan.noteWithId(id);
  const known = archive.load<Noted>('noted', id);
  if (old ? !isWithinReach(store, view, old) : known || (await plan.wasRemoved(id))) throw closed();
  const note = old && plan.edits.note(old.path);
  const earlierCalls = known?.calls ?? [];
  if (note && isRepeat(trace, seal, note, earlierCalls))
    return { subject: '', changes: [], result: { id, path: note.path, existing: true, changed: false, held: [] } };

  const { notes, warnings } = notesOf(store, view, trace.notes);
  const used = [...new Set([...textsOf(note?.properties.used), ...notes.map(({ path }) => linkTo(path))])];
  const stated = {
    ...(note ? {} : { project: trace.project, agent: trace.source ?? DEFAULT_SOURCE, conversation: trace.id }),
    outcome: trace.outcome,
    duration: durationOf(trace),
    used: used.length > 0 ? used : undefined,
    parent: (await parentOf(store, view, trace)) ?? note?.properties.parent,
    recorded: sealText(seal),
    ...(note ? await marksForChange(store, note) : await marksForNew(store)),
  };
  const reading = readingOf(trace, run, archive, old);
  const home = await plan.add(reading, stated);
  const noted = plan.noted.get(id);
  if (!home || !noted) throw closed();
  const question = reading.digest.exchanges[0]?.request ?? '';
  const events = outcomeEvents(store, trace, id, notesWithKeys(store, view, used).map(keyOf), question);
  if (events.length > 0) plan.edits.add(logEvents(store, events));
  const calls = [...earlierCalls, seal.call].slice(-REMEMBERED_CALLS);
  return {
    // No title, since the note may be private.
    subject: 'Record a trace',
    changes: plan.edits.changes(),
    warnings,
    result: { id, path: home.path, existing: Boolean(old), changed: true, held: plan.held, noted: { ...noted, calls } },
  };
}

/** The same words for a trace that was removed and for one that was hidden. */
function closed(): SheafError {
  return new SheafError('conflict', 'This trace can no longer be changed.', 'Record the run under another id.');
}

/** With `review: strict`, a caller cannot read its own unreviewed trace, but may still go on with it. */
function isWithinReach({ actor }: Store, view: View, note: IndexedNote): boolean {
  const isOwnAndWaiting = note.review === 'pending' && note.author === actor;
  return view.permits(isOwnAndWaiting ? { ...note, review: undefined } : note);
}

/** Whether the call has been taken before. It fails for one that is neither that nor the next. */
function isRepeat(trace: Trace, { call }: Seal, { properties }: Note, earlierCalls: string[]): boolean {
  const recorded = readSeal(textOf(properties.recorded));
  if (!recorded) throw closed();
  if (recorded.call === call || earlierCalls.includes(call)) return true;
  if (properties.outcome)
    throw new SheafError(
      'conflict',
      'This trace has ended, and never changes after that.',
      'Record more under another id, with this one as its parent.',
    );
  if (continues(trace, recorded)) return false;
  throw new SheafError(
    'conflict',
    `This call does not begin with the intent, the ${counted(recorded.turns, 'turn')} and the ${counted(recorded.steps, 'step')} that are recorded under its id.`,
    'Send the whole trace each time, with what is new at the end. Another run needs another id.',
  );
}

function durationOf({ steps = [] }: Trace): number | undefined {
  return Math.round(steps.reduce((sum, { duration = 0 }) => sum + duration, 0)) || undefined;
}

/** Reads the trace from its start each time, so that it makes no difference in how many calls it came. */
function readingOf(trace: Trace, run: string, archive: Archive, old: IndexedNote | undefined): Reading {
  const [key, digest] = [hashOf(`${TRACE} ${run}`), { ...emptyDigest(TRACE), conversation: run }];
  const reading: Reading = { key, stamp: '', offset: 0, digest, open: [], parts: [], editBytes: 0 };
  archive.clear(key);
  happeningsOf(trace).forEach(recorder(reading, archive));
  digest.title = inertTitle(digest.exchanges[0]?.request ?? '');
  if (trace.outcome && digest.exchanges.every(({ points }) => points.length === 0))
    addTurn(digest, { role: 'assistant', text: `It ended with the outcome "${trace.outcome}".` });
  for (const time of [digest.updated ?? Date.now(), old?.updated]) addTime(digest, time);
  return reading;
}

/** Only the call that ends a trace has an outcome, so its notes are credited once. */
function outcomeEvents(store: Store, { outcome }: Trace, id: string, notes: string[], query: string): LoggedEvent[] {
  if (!outcome || notes.length === 0) return [];
  const verdict = VERDICTS[outcome];
  const used = { ...usedEvent(notes, query), conversation: id };
  return [verdict ? feedbackEvent(store, verdict, notes, { query }) : used];
}
