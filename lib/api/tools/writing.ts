import * as z from 'zod/mini';
import { SheafError } from '../../base/errors.ts';
import { oneLine, shorten } from '../../base/strings.ts';
import { asData } from '../../recall/context/item.ts';
import { projectAt } from '../../recall/projects/project.ts';
import { belongsTo } from '../../recall/search/find.ts';
import { asSimilar, neighboursOf } from '../../recall/search/similar.ts';
import { VERDICTS } from '../../recall/usage/feedback.ts';
import { findNote } from '../../store/find-note.ts';
import { described, noteName, optional, optionalText } from './fields.ts';
import { type Caller, defineTool, type Tool, type ToolResult } from './tool.ts';

/** An agent should hear of anything on the same subject, not only of near-duplicates. */
const RELATED = 0.25;

export function written<Result extends { warnings: string[] }>(text: string, data: Result): ToolResult {
  return { text: asData([text, ...data.warnings].join('\n')), data };
}

const excerpt = (body: string, length: number): string => shorten(oneLine(asData(body)), length);

/** Notes on the same subject, without those of other projects. */
async function neighboursHere(
  { store, cwd }: Caller,
  title: string,
  body: string,
  named?: string,
): Promise<ReturnType<typeof neighboursOf>> {
  const view = await store.current();
  const project = named ? { name: named } : await projectAt(store, view, cwd);
  return neighboursOf({ title, body }, view).filter(({ note }) => belongsTo(project, note));
}

const remember = defineTool({
  name: 'remember',
  description:
    'Save one fact, decision, preference or pitfall. Use it when a later conversation will need it. Names similar notes.',
  effect: 'adds',
  input: z.object({
    text: described('Worded to stand alone, with the reason', z.string()),
    title: optionalText('If its first sentence makes a poor one'),
    type: optionalText('fact, decision, preference, procedure, caveat, goal or scratch'),
    tags: optional('To group it with other notes', z.array(z.string())),
    supersedes: optionalText('When a fact has changed: the old note'),
    project: optionalText('If it belongs to another project'),
    global: optional('If it holds in every project', z.boolean()),
    cites: optional('If it rests on code: file[:10-20]', z.array(z.string())),
  }),
  async run(caller, { text, title, type, tags, supersedes, project, global: isMarkedGlobal, cites }) {
    const global = isMarkedGlobal || project === '*';
    const named = (!global && project?.trim()) || undefined;
    // Without the caller's folder, a cite would read this process's own files.
    if (cites?.length && !caller.cwd)
      throw new SheafError('forbidden', 'Cites need a working folder, and none is known here.', 'Leave cites out.');
    const neighbours = await neighboursHere(caller, title ?? '', text, named);
    // An agent that follows the advice below has saved this text already, and must not be left with two copies.
    const ownCopies = neighbours
      .filter(({ note, body }) => note.author === caller.store.actor && oneLine(body) === oneLine(text))
      .map(({ note }) => note.path);
    const replaced = supersedes ? [(await findNote(caller.store, supersedes)).path, ...ownCopies] : [];
    const result = await caller.vault.add({
      body: text,
      title,
      type,
      tags,
      supersedes: [...new Set(replaced)],
      cites,
      project: named ?? (global || supersedes ? undefined : caller.store.access.projects?.[0]),
      cwd: global && !cites?.length ? undefined : caller.cwd,
    });
    const others = neighbours.filter(({ note }) => ![result.path, ...replaced].includes(note.path));
    const similar = asSimilar(others, RELATED).map((note) => ({
      ...note,
      text: excerpt(others.find((other) => other.note.path === note.path)?.body ?? '', 160),
    }));
    const lines = similar.map((note) => `Similar: ${note.path}\n> ${note.text}`);
    for (const rival of result.contradicts ?? [])
      lines.push(`May contradict: ${rival.path}\n> ${excerpt(rival.text, 160)}`);
    const advice = lines.length > 0 ? ['If one of them is now wrong, call remember again with supersedes.'] : [];
    return written(
      [`${result.existing ? 'Already saved as' : 'Saved'} ${result.path}`, ...lines, ...advice].join('\n'),
      { ...result, similar },
    );
  },
});

const update = defineTool({
  name: 'update',
  description: 'Edit a note. Use it to add detail or mend a slip; for a fact that has changed, use remember.',
  effect: 'changes',
  input: z.object({
    note: noteName,
    append: optionalText('Text to add at the end'),
    replace: optionalText('Text to put in place of the body'),
    section: optionalText('A heading, to edit only its part'),
    set: optional('Properties to set, such as tags', z.record(z.string(), z.unknown())),
    ifHash: optionalText('From read, to fail if it has changed since'),
  }),
  async run({ vault }, { note, ...input }) {
    const result = await vault.edit(note, input);
    return written(`${result.changed ? 'Updated' : 'No change to'} ${result.path} · hash ${result.hash}`, result);
  },
});

const forget = defineTool({
  name: 'forget',
  description: 'Retract a note. Use it when the note was never true, or the user asks. It previews first.',
  effect: 'changes',
  input: z.object({ note: noteName, confirm: optional('After the preview, to do it', z.boolean()) }),
  async run({ vault }, { note, confirm }) {
    if (confirm) {
      const result = await vault.retract(note);
      return written(`Retracted ${result.path}. It has left recall; git's history keeps it.`, {
        ...result,
        forgotten: true,
      });
    }
    const { path, body } = await vault.show(note);
    const preview = excerpt(body, 300);
    return {
      text: asData(`Would retract ${path}\n> ${preview}\nCall again with confirm: true.`),
      data: { path, preview, forgotten: false, next: 'confirm: true' },
    };
  },
});

const feedback = defineTool({
  name: 'feedback',
  description: 'Teach the ranking. Use it once a note or a recalled pack has clearly helped or misled.',
  effect: 'adds',
  input: z.object({
    target: described('A note or a pack id', z.string()),
    verdict: described('wrong if untrue; succeeded or failed after acting on it', z.enum(VERDICTS)),
    query: optionalText('With a note: what you had asked'),
    remark: optionalText('If the user should know why'),
  }),
  async run({ vault }, { target, verdict, query, remark }) {
    const result = await vault.feedback(target, verdict, { query, remark });
    return written(`Recorded for ${result.paths.join(', ') || 'no note'}`, result);
  },
});

export const WRITING_TOOLS: Tool[] = [remember, update, forget, feedback];
