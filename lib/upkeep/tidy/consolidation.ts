import { oneLine, shorten } from '../../base/strings.ts';
import type { Survey } from '../../recall/compare/survey.ts';
import type { FeedbackEvent } from '../../recall/usage/feedback.ts';
import { keyOf } from '../../recall/usage/log.ts';
import type { SeenNote } from '../../store/gate/cleared.ts';
import { DAY, dayOf } from '../../store/note/dates.ts';
import { linkTo } from '../../store/write/edits.ts';
import { readEvents } from '../../store/write/events.ts';
import type { DraftProposal } from './proposal.ts';

const OLD = 60 * DAY;
const pathsOf = (notes: SeenNote[]): string[] => notes.map(({ path }) => path);

/** A digest for each project and month that is long past. Approving it retires the conversations that it links to. */
export function digestProposals(survey: Survey): DraftProposal[] {
  const cutoff = dayOf(survey.now - OLD).slice(0, 7);
  const groups = new Map<string, SeenNote[]>();
  for (const note of survey.notes) {
    if (note.type !== 'session' || note.created === undefined || note.pinned || monthOf(note) >= cutoff) continue;
    const key = JSON.stringify([monthOf(note), note.project, Boolean(note.private)]);
    const group = groups.get(key) ?? [];
    group.push(note);
    groups.set(key, group);
  }
  return [...groups.values()].filter((notes) => notes.length > 1).map((notes) => digestOf(survey, notes));
}

function monthOf({ updated, created }: SeenNote): string {
  return dayOf(updated ?? created ?? 0).slice(0, 7);
}

function digestOf(survey: Survey, notes: SeenNote[]): DraftProposal {
  const first = notes[0] as SeenNote;
  const { project } = first;
  const month = monthOf(first);
  const lines = notes.map((note) => {
    const outcome = /^## Outcome\n+(.*)/m.exec(survey.view.body(note))?.[1];
    const ending = outcome ? `: ${shorten(oneLine(outcome), 240)}` : '';
    return `- ${dayOf(note.created ?? 0)} ${linkTo(note.path)} ${note.title}${ending}\n`;
  });
  const paths = pathsOf(notes);
  return {
    kind: 'digest',
    paths,
    reason: `${notes.length} conversations from ${month} can roll up into one note.`,
    title: `Conversations ${month}${project ? ` ${project}` : ''}`,
    properties: { type: 'digest', project, publish: false, supersedes: paths.map(linkTo) },
    body: lines.join(''),
  };
}

/** What several projects have each learned, as one global note. */
export function lessonProposals(survey: Survey, duplicates: SeenNote[][]): DraftProposal[] {
  return duplicates.flatMap((notes): DraftProposal[] => {
    const projects = [...new Set(notes.map(({ project }) => project))];
    const [first] = notes;
    if (!first || projects.length < 2 || projects.includes(undefined) || first.type === 'document') return [];
    const paths = pathsOf(notes);
    const properties = {
      type: first.type,
      tags: [...new Set(notes.flatMap(({ tags }) => tags))],
      learned_in: paths.map(linkTo),
    };
    return [
      {
        kind: 'lesson',
        paths,
        reason: `The projects ${projects.join(', ')} each have this lesson.`,
        title: first.title,
        properties,
        body: survey.view.body(first),
      },
    ];
  });
}

/** The steps in a note that was behind more than one success, as a procedure. */
export function procedureProposals(survey: Survey): DraftProposal[] {
  const successes = new Map<string, number>();
  for (const { verdict, notes, namespace } of readEvents<FeedbackEvent>(survey.store, 'feedback')) {
    // Feedback in a namespace is about a caller's own documents.
    if (verdict !== 'succeeded' || namespace || !Array.isArray(notes)) continue;
    for (const key of notes) successes.set(key, (successes.get(key) ?? 0) + 1);
  }
  const known = new Set(survey.notes.filter(({ type }) => type === 'procedure').map(({ title }) => title));
  return survey.notes.flatMap((note): DraftProposal[] => {
    const title = `Steps for ${note.title}`;
    if (note.type === 'procedure' || (successes.get(keyOf(note)) ?? 0) < 2 || known.has(title)) return [];
    const steps = stepsIn(survey.view.body(note));
    const properties = { type: 'procedure', project: note.project, learned_in: [linkTo(note.path)] };
    const body = steps.map((step, at) => `${at + 1}. ${step}\n`).join('');
    const reason = 'These steps led to success more than once.';
    return steps.length < 2 ? [] : [{ kind: 'procedure', paths: [note.path], reason, title, properties, body }];
  });
}

/** A numbered list, or prose that goes "first …, then …". */
function stepsIn(body: string): string[] {
  const listed = [...body.matchAll(/^\d+[.)] +(.+)/gm)].map(([, step = '']) => step);
  if (listed.length > 0 || body.length > 600) return listed;
  return oneLine(body.replace(/^#.*/gm, ''))
    .split(/[,.;]? (?:and )?(?:then|next|finally|after that),? /i)
    .map((step) => step.replace(/^first,? /i, ''));
}
