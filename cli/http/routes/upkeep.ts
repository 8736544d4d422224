import * as z from 'zod/mini';
import { traceSchema } from '../../../lib/agents/conversations/trace-schema.ts';
import { REASONS } from '../../../lib/capture/review/queue.ts';
import { overview } from '../../../lib/recall/usage/overview.ts';
import { FILTERS, flag, PAGE, paged, type Route, route, text, texts } from '../route.ts';
import { assertUnscoped, projectFor } from './notes.ts';

const note = z.string();
const MOST_SESSION_HITS = 100;

export const UPKEEP_ROUTES: Route[] = [
  route('GET /status', 'viewer', 'Counts, projects, sync state and who you are', {}, async ({ vault, grant }) => ({
    ...(await vault.status({ projects: true })),
    you: grant,
  })),
  route('GET /overview', 'viewer', 'Notes over time, and which help or are never used', {}, ({ store }) =>
    overview(store),
  ),

  route(
    'GET /review',
    'maintainer',
    'List the review queue',
    { ...FILTERS, ...PAGE, reason: z.optional(z.enum(REASONS)), author: texts },
    async ({ vault }, input) => paged('notes', (await vault.review.list(input)).notes, input),
  ),
  route('GET /review/{note}', 'maintainer', 'A queued note with what it would change', { note }, ({ vault }, input) =>
    vault.review.show(input.note),
  ),
  route('POST /review/approve', 'maintainer', 'Approve a note', { note }, ({ vault }, input) =>
    vault.review.approve(input.note),
  ),
  route('POST /review/reject', 'maintainer', 'Reject a note', { note }, ({ vault }, input) =>
    vault.review.reject(input.note),
  ),
  route(
    'POST /review/merge',
    'maintainer',
    'Merge a queued note into another',
    { note, into: text },
    ({ vault }, input) => vault.review.merge(input.note, input.into),
  ),

  route(
    'GET /tasks',
    'viewer',
    'List tasks in the order in which to do them',
    { ...FILTERS, ...PAGE },
    async ({ vault }, input) => paged('tasks', (await vault.task.list(input)).tasks, input),
  ),
  route(
    'POST /tasks',
    'contributor',
    'Add a task',
    {
      title: text,
      body: text,
      priority: z.optional(z.union([z.int(), z.string()])),
      dependsOn: texts,
      project: text,
      tags: texts,
    },
    (visitor, input) => visitor.vault.task.add({ ...input, project: projectFor(visitor, input.project) }),
  ),
  route('POST /tasks/start', 'contributor', 'Mark a task as in progress', { note }, ({ vault }, input) =>
    vault.task.start(input.note),
  ),
  route('POST /tasks/done', 'contributor', 'Mark a task as done', { note }, ({ vault }, input) =>
    vault.task.done(input.note),
  ),

  route(
    'GET /sessions',
    'viewer',
    'List conversations, or with q search them',
    { q: text, project: text, ...PAGE },
    async ({ vault }, { q, project, ...page }) => {
      if (q) return paged('hits', (await vault.session.search(q, { project, limit: MOST_SESSION_HITS })).hits, page);
      const { sessions } = await vault.session.list({ project, limit: Number.POSITIVE_INFINITY });
      return paged('sessions', sessions, page);
    },
  ),
  route(
    'POST /sessions',
    'contributor',
    'Record a trace. Send all of it each time: a repeat changes nothing, and an outcome ends it',
    traceSchema,
    (visitor, trace) => visitor.vault.session.record({ ...trace, project: projectFor(visitor, trace.project) }),
  ),
  route('GET /sessions/{note}', 'viewer', 'Read a conversation', { note }, ({ vault }, input) =>
    vault.session.show(input.note),
  ),

  route('POST /sync', 'maintainer', 'Sync with the remote', { pullOnly: flag }, (visitor, input) => {
    assertUnscoped(visitor);
    return visitor.vault.sync(input);
  }),
];
