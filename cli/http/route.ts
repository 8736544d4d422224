import * as z from 'zod/mini';
import type { Vault } from '../../lib/api/vault.ts';
import type { Store } from '../../lib/store/store.ts';
import type { Grant, Role } from '../../lib/store/tokens.ts';

/** One request's holder of a token, and the vault as they have it. */
export interface Visitor {
  grant: Grant;
  store: Store;
  vault: Vault;
}

/** A route of `/v1`. The server and the OpenAPI document are both made from these. */
export interface Route<Input = never> {
  method: 'get' | 'post' | 'patch' | 'delete';
  /** Below `/v1`. `{note}` may hold slashes. */
  path: string;
  summary: string;
  /** The least role that may call it. */
  role: Role;
  /** The path's, the query's and the body's fields together. */
  input: z.ZodMiniObject;
  run(visitor: Visitor, input: Input): Promise<object>;
}

export function route<Shape extends z.core.$ZodLooseShape>(
  line: `${Uppercase<Route['method']>} /${string}`,
  role: Role,
  summary: string,
  fields: Shape | z.ZodMiniObject<Shape, z.core.$strict>,
  run: Route<z.infer<z.ZodMiniObject<Shape>>>['run'],
): Route {
  const [method = '', path = ''] = line.split(' ');
  const input = fields instanceof z.ZodMiniObject ? fields : z.object(fields as Shape);
  return { method: method.toLowerCase() as Route['method'], path, role, summary, input, run };
}

export const text = z.optional(z.string());
export const texts = z.optional(z.array(z.string()));
export const flag = z.optional(z.boolean());
export const whole = (most: number): z.ZodMiniOptional<z.ZodMiniType<number>> =>
  z.optional(z.int().check(z.minimum(0), z.maximum(most)));

export const PAGE = { limit: whole(1000), offset: whole(1e9) };
export const FILTERS = {
  type: texts,
  tag: texts,
  project: texts,
  path: texts,
  status: texts,
  since: text,
  until: text,
  asOf: z.optional(z.string().check(z.describe('What was true on this date, or at a time such as "last March"'))),
  all: flag,
};

const DEFAULT_PAGE = 100;

/** One page of a list under `key`, with its `total` and the offset of the `next` page, or null. */
export function paged<Item>(
  key: string,
  items: Item[],
  { limit = DEFAULT_PAGE, offset = 0 }: { limit?: number; offset?: number },
): object {
  return {
    [key]: items.slice(offset, offset + limit),
    total: items.length,
    next: limit > 0 && offset + limit < items.length ? offset + limit : null,
  };
}
