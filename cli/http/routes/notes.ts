import * as z from 'zod/mini';
import { SheafError } from '../../../lib/base/errors.ts';
import { FILTERS, flag, PAGE, paged, type Route, route, text, texts, type Visitor, whole } from '../route.ts';

const note = z.string();
const properties = z.optional(z.record(z.string(), z.unknown()));
const MOST_COMMITS = 5000;

/** For what reaches notes of any project. */
export function assertUnscoped({ grant }: Visitor): void {
  if (grant.projects)
    throw new SheafError('forbidden', 'This needs a token for the whole vault.', 'Use one without --project.');
}

/** A token for some projects writes to the first of them, unless it names another. */
export function projectFor({ grant }: Visitor, named: string | undefined): string | undefined {
  return named ?? grant.projects?.[0];
}

export const NOTE_ROUTES: Route[] = [
  route(
    'GET /notes',
    'viewer',
    'List notes',
    { ...FILTERS, ...PAGE, sort: z.optional(z.enum(['path', 'title', 'date'])) },
    async ({ vault }, { limit, offset, ...filter }) =>
      paged('notes', (await vault.list(filter)).notes, { limit, offset }),
  ),
  route(
    'POST /notes',
    'contributor',
    'Add a note',
    { body: text, text, title: text, type: text, tags: texts, project: text, supersedes: text, properties },
    (visitor, input) =>
      visitor.vault.add({ ...input, body: input.body ?? input.text, project: projectFor(visitor, input.project) }),
  ),
  route(
    'GET /notes/{note}',
    'viewer',
    'Read a note. Its ETag is its hash',
    { note, section: text, passage: whole(1e6), at: text, html: flag },
    async ({ vault, store }, input) => {
      const shown = await vault.show(input.note, input);
      return input.html ? { ...shown, ...(await (await import('../render.ts')).rendered(store, shown)) } : shown;
    },
  ),
  route(
    'PATCH /notes/{note}',
    'contributor',
    'Edit a note',
    { note, set: properties, append: text, replace: text, section: text },
    ({ vault }, input) => vault.edit(input.note, input),
  ),
  route('DELETE /notes/{note}', 'maintainer', 'Remove a note', { note }, ({ vault }, input) =>
    vault.remove(input.note),
  ),
  route('POST /move', 'maintainer', 'Move a note; links follow', { note, path: z.string() }, (visitor, input) => {
    assertUnscoped(visitor);
    return visitor.vault.move(input.note, input.path);
  }),
  route('GET /links', 'viewer', "A note's links and backlinks", { note }, ({ vault }, input) =>
    vault.links(input.note),
  ),
  route(
    'GET /history',
    'viewer',
    'The commits of a note or of the vault',
    { note: text, diff: flag, actor: text, operation: text, since: text, until: text, ...PAGE },
    async ({ vault }, input) => {
      const { limit = 20, offset = 0 } = input;
      const { commits, ...rest } = await vault.history(input.note, {
        ...input,
        limit: Math.min(offset + limit + 1, MOST_COMMITS),
      });
      // Counting all commits would mean reading them all.
      return { ...rest, ...paged('commits', commits, { limit, offset }), total: undefined };
    },
  ),
  route(
    'POST /restore',
    'maintainer',
    'Bring back a note or an earlier version',
    { note, rev: text },
    ({ vault }, input) => vault.restore(input.note, input.rev),
  ),
];
