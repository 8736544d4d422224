import * as z from 'zod/mini';
import { SheafError } from '../../base/errors.ts';
import { oneLine, shorten } from '../../base/strings.ts';
import { asData } from '../../recall/context/item.ts';
import { projectAt } from '../../recall/projects/project.ts';
import { belongsTo } from '../../recall/search/find.ts';
import { asSimilar, neighboursOf } from '../../recall/search/similar.ts';
import { VERDICTS } from '../../recall/usage/feedback.ts';
import { findNote } from '../../store/find-note.ts';
import { described, noteName, optionalText } from './fields.ts';
import { type Caller, defineTool, type Tool, type ToolResult } from './tool.ts';

/** An agent should hear of anything on the same subject, not only of near-duplicates. */
const RELATED = 0.25;

export function written<Result extends { warnings: string[] }>(text: string, data: Result): ToolResult {
  return { text: [text, ...data.warnings].join('\n'), data };
}

const excerpt = (body: string, length: number): string => shorten(oneLine(asData(body)), length);

/** Notes on the same subject, without those of other projects. */
async function neighboursHere(
  { store, cwd }: Caller,
  title: string,
  body: string,
): Promise<ReturnType<typeof neighboursOf>> {
  const view = await store.current();
  const project = await projectAt(store, view, cwd);
  return neighboursOf({ title, body }, view).filter(({ note }) => belongsTo(project, note));
}

const remember = defineTool({
  name: 'remember',
  description:
    'Save one lasting fact, decision, preference or pitfall. Answers with similar notes: supersede one rather than repeat it.',
  effect: 'adds',
  input: z.object({
    text: z.string(),
    title: optionalText(),
    type: optionalText('fact, decision, preference, procedure, caveat, goal or scratch'),
    tags: z.optional(z.array(z.string())),
    supersedes: optionalText('The note that this replaces'),
    global: z.optional(described('For every project', z.boolean())),
    cites: z.optional(described('Code it rests on: file[:10-20]', z.array(z.string()))),
  }),
  async run(caller, { text, title, type, tags, supersedes, global, cites }) {
    // Without the caller's folder, a cite would read this process's own files.
    if (cites?.length && !caller.cwd)
      throw new SheafError('forbidden', 'Cites need a working folder, and none is known here.', 'Leave cites out.');
    const neighbours = await neighboursHere(caller, title ?? '', text);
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
      project: global || supersedes ? undefined : caller.store.access.projects?.[0],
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
  description: 'Append to a note, replace its body or a section, or set properties.',
  effect: 'changes',
  input: z.object({
    note: noteName,
    append: optionalText(),
    replace: optionalText(),
    section: optionalText('A heading'),
    set: z.optional(z.record(z.string(), z.unknown())),
    ifHash: optionalText('From read'),
  }),
  async run({ vault }, { note, ...input }) {
    const result = await vault.edit(note, input);
    return written(`${result.changed ? 'Updated' : 'No change to'} ${result.path} · hash ${result.hash}`, result);
  },
});

const forget = defineTool({
  name: 'forget',
  description: 'Retract a wrong note. It only previews until called with confirm.',
  effect: 'changes',
  input: z.object({ note: noteName, confirm: z.optional(z.boolean()) }),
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
      text: `Would retract ${path}\n> ${preview}\nCall again with confirm: true.`,
      data: { path, preview, forgotten: false, next: 'confirm: true' },
    };
  },
});

const feedback = defineTool({
  name: 'feedback',
  description: 'Say how a note or a recalled pack served, so that ranking learns.',
  effect: 'adds',
  input: z.object({
    target: described('A note or a pack id', z.string()),
    verdict: z.enum(VERDICTS),
    query: optionalText(),
  }),
  async run({ vault }, { target, verdict, query }) {
    const result = await vault.feedback(target, verdict, { query });
    return written(`Recorded for ${result.paths.join(', ') || 'no note'}`, result);
  },
});

export const WRITING_TOOLS: Tool[] = [remember, update, forget, feedback];
