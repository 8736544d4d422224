import * as z from 'zod/mini';
import { counted } from '../../base/strings.ts';
import { sayNearest } from '../../engine/rank/nearest.ts';
import { asData } from '../../recall/context/item.ts';
import { RETIRED_STATUSES } from '../../store/note/status.ts';
import { asOf, budget, count, described, from, noteName, optional, optionalText, project, scopeOf } from './fields.ts';
import { defineTool, page, type Tool, withinBudget } from './tool.ts';

const search = defineTool({
  name: 'search',
  description: 'List matching notes. Use it to find one to read or update; for an answer, use recall.',
  effect: 'reads',
  input: z.object({
    query: described('Words, "phrases", -exclusions, prefix*', z.string()),
    limit: count(50, 'For more or fewer than 8'),
    type: optionalText('To keep to one type, such as decision'),
    tag: optionalText('To keep to one tag'),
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
    const { items, text, rendered } = withinBudget(
      brief,
      (hit) =>
        `${[hit.path, hit.passage > 1 && `passage ${hit.passage}`, hit.title, hit.review && 'unreviewed', hit.status].filter(Boolean).join(' · ')}\n> ${hit.snippet}`,
      tokens,
    );
    return {
      text: asData([sayNearest(nearest), text || 'No notes match.'].filter(Boolean).join('\n')),
      data: { hits: items, nearest, suggestion },
      rendered,
    };
  },
});

const recall = defineTool({
  name: 'recall',
  description: 'Get what the notes say, cited. Use it before a task, and when asked about earlier work or decisions.',
  effect: 'reads',
  input: z.object({
    query: described('The task or question in plain words', z.string()),
    depth: optional('facts to skim many notes, full for whole passages', z.enum(['facts', 'summary', 'full'])),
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
  description: 'Read a note. Use it when a hit or a pack shows too little, and before update.',
  effect: 'reads',
  input: z.object({
    note: noteName,
    section: optionalText('A heading, for only its part'),
    passage: count(1_000_000, 'From a search hit, for only that part'),
    from,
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
  description: 'Count the notes. Use it when asked whether they are synced, or what awaits review.',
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
