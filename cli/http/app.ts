import { createMcpHandler } from '@modelcontextprotocol/server';
import { type Context, Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { streamSSE } from 'hono/streaming';
import { getMimeType } from 'hono/utils/mime';
import { SheafError } from '../../lib/base/errors.ts';
import { queueOf } from '../../lib/capture/review/queue.ts';
import { canSeeAttachment, openAttachment } from '../../lib/store/gate/attachments.ts';
import type { Store } from '../../lib/store/store.ts';
import { readIfPresent } from '../../lib/store/system/files.ts';
import { packagePath } from '../../lib/store/system/places.ts';
import { mcpServer } from '../mcp/server.ts';
import { mountApi } from './api.ts';
import { completions } from './completions.ts';
import { failure } from './errors.ts';
import { authenticate, type Env, sameOriginOnly } from './guard.ts';
import { Metrics } from './metrics.ts';

export interface AppOptions {
  token: string;
  /** Requests a second for each token. */
  rate?: number;
  /** Fires when the server is to stop. */
  stopping: AbortSignal;
}

const MAX_BODY_BYTES = 16 * 1024 * 1024;
const LOOK_EVERY = 700;

export function createApp(store: Store, { token, rate, stopping }: AppOptions): Hono<Env> {
  const app = new Hono<Env>();
  const metrics = new Metrics();
  const tooLarge = (): never => {
    throw new SheafError('too_large', 'The body is larger than 16 MB.', 'Send less at a time.');
  };
  app.onError((error, context) => failure(context, error));
  app.notFound((context) =>
    failure(context, new SheafError('not_found', 'There is no such route.', '/v1/openapi.json lists them.')),
  );
  app.use(metrics.middleware, sameOriginOnly);
  app.get('/health', (context) => context.json({ status: 'ok' }));
  app.use(authenticate(store, token, rate));
  app.on(['POST', 'PATCH', 'PUT', 'DELETE'], '*', bodyLimit({ maxSize: MAX_BODY_BYTES, onError: tooLarge }));

  mountApi(app);
  app.get('/v1/attachments/:path{.+}', attachment);
  app.get('/v1/events', (context) => changes(context, stopping));
  app.post('/v1/chat/completions', completions);
  app.all('/mcp', mcp);
  app.get('/metrics', async (context) => {
    const view = await context.get('visitor').store.current();
    const gauges = {
      sheaf_notes: view.notes().length,
      sheaf_review_queue: queueOf(view).length,
      process_resident_memory_bytes: process.memoryUsage.rss(),
    };
    return context.text(metrics.render(gauges), 200, { 'Content-Type': 'text/plain; version=0.0.4' });
  });
  app.get('/assets/:file{[\\w.-]+}', (context) => bundled(context, context.req.param('file')));
  // The dashboard finds its own page from the address.
  app.get('*', (context) =>
    context.req.path.startsWith('/v1/') ? context.notFound() : bundled(context, 'index.html'),
  );
  return app;
}

function send(context: Context, name: string, bytes: Buffer): Response {
  return context.body(new Uint8Array(bytes), 200, {
    'Content-Type': getMimeType(name.toLowerCase()) ?? 'application/octet-stream',
  });
}

function bundled(context: Context, name: string): Response | Promise<Response> {
  const bytes = name.startsWith('.') ? undefined : readIfPresent(packagePath('dist', 'app', name));
  return bytes ? send(context, name, bytes) : context.notFound();
}

async function attachment(context: Context<Env>): Promise<Response> {
  const { store } = context.get('visitor');
  const path = context.req.param('path') ?? '';
  const view = await store.current();
  const { bytes, reason } = canSeeAttachment(view, path) ? await openAttachment(store, view, path) : {};
  if (reason) throw new SheafError('not_found', `${path} is left out: ${reason}.`, "Ask the vault's owner for it.");
  if (!bytes) {
    throw new SheafError('not_found', `There is no attachment "${path}".`, 'Check the path.');
  }
  // Opened by itself, an SVG or a page gets no script and no origin; and no script of the vault's may pass for the dashboard's.
  context.header('Content-Security-Policy', "sandbox; default-src 'none'; style-src 'unsafe-inline'");
  return send(context, /\.(?:[cm]?js|css|x?html?)$/i.test(path) ? 'file.txt' : path, bytes);
}

/** Server-sent events: `change` whenever a file has. It names none, so it gives nothing away. */
function changes(context: Context<Env>, stopping: AbortSignal): Response {
  const { store } = context.get('visitor');
  return streamSSE(context, async (stream) => {
    let seen: unknown[] = [];
    while (!stream.aborted && !stopping.aborted) {
      const { index, tree } = await store.current();
      const now = [index.corpus, tree.entries];
      if (now.some((part, at) => part !== seen[at]))
        await stream.writeSSE({ event: seen.length > 0 ? 'change' : 'ready', data: '{}' });
      seen = now;
      await stream.sleep(LOOK_EVERY);
    }
  });
}

async function mcp(context: Context<Env>): Promise<Response> {
  const { store, grant } = context.get('visitor');
  // Only an issued token has a date. With the owner's, the client's own name is the actor.
  const options = { readOnly: grant.role === 'viewer', actor: grant.created && grant.name };
  const response = await createMcpHandler(() => mcpServer(store, options)).fetch(context.req.raw);
  // Only a response made by the context gets the security headers.
  return context.newResponse(response.body, response);
}
