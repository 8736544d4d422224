import * as z from 'zod/mini';
import { counted } from '../../base/strings.ts';
import { sayNearest } from '../../engine/rank/nearest.ts';
import { asData } from '../../recall/context/item.ts';
import { RETIRED_STATUSES } from '../../store/note/status.ts';
import { asOf, budget, count, noteName, optionalText, project, scopeOf } from './fields.ts';
import { defineTool, page, type Tool, withinBudget } from './tool.ts';

const search = defineTool({
  name: 'search',
  description: 'Find saved notes. Takes a question, "phrases", -exclusions, prefix*.',
  effect: 'reads',
  input: z.object({
    query: z.string(),
    limit: count(50),
    type: optionalText(),
    tag: optionalText(),
    project,
    asOf,
    budget,
  }),
  async run({ vault, cwd }, { query, limit = 8, type, tag, project: name, asOf: when, budget: tokens }) {
    const { hits, nearest, suggestion } = await vault.search(query, {
      limit,
      type,
      tag,
      asOf: when,
      ...scopeOf(cwd, name),
    });
    const brief = hits.map(({ path, passage, title, score, snippet, review, status }) => ({
      path,
      passage,
      title,
      score: Number(score.toFixed(2)),
      snippet,
      review,
      // A question about the past can find a note that no longer holds.
      status: RETIRED_STATUSES.includes(status ?? '') ? status : undefined,
    }));
    const { items, text } = withinBudget(
      brief,
      (hit) =>
        `${[hit.path, hit.passage > 1 && `passage ${hit.passage}`, hit.title, hit.review && 'unreviewed', hit.status].filter(Boolean).join(' · ')}\n> ${hit.snippet}`,
      tokens,
    );
    return {
      text: asData([sayNearest(nearest), text || 'No notes match.'].filter(Boolean).join('\n')),
      data: { hits: items, nearest, suggestion },
    };
  },
});

const recall = defineTool({
  name: 'recall',
  description: 'Get what the notes say about a task or question, cited and ready to use. Call it before starting work.',
  effect: 'reads',
  input: z.object({
    query: z.string(),
    depth: z.optional(z.enum(['facts', 'summary', 'full'])),
    project,
    asOf,
    budget,
  }),
  async run({ vault, cwd }, { query, depth, project: name, asOf: when, budget: tokens }) {
    const { id, text, notes } = await vault.context(query, {
      depth,
      asOf: when,
      budget: tokens,
      ...scopeOf(cwd, name),
    });
    return {
      text: text || 'Nothing relevant is saved.',
      data: { id, text, notes: notes.map(({ path }) => ({ path })) },
    };
  },
});

const read = defineTool({
  name: 'read',
  description: 'Read a note, one section, or the passage of a hit.',
  effect: 'reads',
  input: z.object({
    note: noteName,
    section: optionalText('A heading'),
    passage: count(1_000_000),
    from: count(1_000_000),
    budget,
  }),
  async run({ vault }, { note, section, passage, from, budget: tokens = 3000 }) {
    const { path, title, frontmatter, body, hash } = await vault.show(note, { section, passage });
    const properties = Object.entries(frontmatter).map(([key, value]) => `${key}: ${JSON.stringify(value)}\n`);
    const { text, next } = page(asData(`${path} · hash ${hash}\n${properties.join('')}\n${body}`), from, tokens);
    return { text, data: { path, title, hash, text, next } };
  },
});

const status = defineTool({
  name: 'status',
  description: 'Count the notes and the review queue, and show the sync state.',
  effect: 'reads',
  input: z.object({}),
  async run({ vault }) {
    const { notes, review, git } = await vault.status();
    const sync = git?.hasRemote
      ? ` ${counted(git.unpushed, 'commit')} not pushed. ${git.lastSync?.error?.message ?? ''}`
      : '';
    const data = { notes, review, unpushed: git?.unpushed, syncError: git?.lastSync?.error?.message };
    return { text: `${counted(notes, 'note')}; ${review} waiting for the user's review.${sync}`.trim(), data };
  },
});

export const READING_TOOLS: Tool[] = [search, recall, read, status];
