import type { Context } from 'hono';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import { type ErrorCode, toSheafError } from '../../lib/base/errors.ts';

const STATUSES: Record<ErrorCode, ContentfulStatusCode> = {
  usage: 400,
  unauthorized: 401,
  forbidden: 403,
  not_found: 404,
  ambiguous: 409,
  exists: 409,
  conflict: 409,
  too_large: 413,
  invalid: 422,
  rate_limited: 429,
  no_vault: 500,
  io: 500,
  internal: 500,
  git: 502,
  model: 502,
  locked: 503,
};

/** Every failure has the shape that `--json` prints. */
export function failure(context: Context, thrown: unknown): Response {
  const error = toSheafError(thrown);
  const status = error.code === 'conflict' && context.req.header('if-match') ? 412 : STATUSES[error.code];
  if (status === 401) context.header('WWW-Authenticate', 'Bearer');
  if (status === 429) context.header('Retry-After', '1');
  return context.json({ error }, status);
}
