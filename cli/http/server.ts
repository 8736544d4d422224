import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { createAdaptorServer } from '@hono/node-server';
import { SheafError, systemCode } from '../../lib/base/errors.ts';
import type { Store } from '../../lib/store/store.ts';
import { whenIdle } from '../../lib/store/write/while-locked.ts';
import { type AppOptions, createApp } from './app.ts';

export interface Running {
  url: string;
  /** When the last request came, in epoch milliseconds. */
  lastRequest(): number;
  /** Takes no new connection, and finishes the requests in flight. */
  stop(): Promise<void>;
}

const GRACE = 3000;

export async function startServer(store: Store, port: number, options: AppOptions): Promise<Running> {
  const app = createApp(store, options);
  const server = createAdaptorServer({ fetch: app.fetch }) as Server;
  let lastRequest = Date.now();
  server.prependListener('request', ({ url }, response) => {
    // A busy client must not keep a stopping server at work over its open connection.
    if (options.stopping.aborted) response.setHeader('Connection', 'close');
    if (url !== '/health' && url !== '/metrics') lastRequest = Date.now();
  });
  await once(server.listen({ port, host: '127.0.0.1', backlog: 2048 }), 'listening').catch((error) => {
    if (systemCode(error) !== 'EADDRINUSE') throw error;
    throw new SheafError('io', `Port ${port} is in use.`, 'Choose another with --port; 0 takes any free one.');
  });
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    lastRequest: () => lastRequest,
    async stop() {
      let isClosed = false;
      server.close(() => {
        isClosed = true;
      });
      // Every write gets its answer. After the last, a client that only holds its connection open is cut off.
      for (let quiet = 0; !isClosed && quiet < GRACE; quiet += 50) {
        await whenIdle(store);
        await sleep(50);
        server.closeIdleConnections();
      }
      server.closeAllConnections();
      await whenIdle(store);
    },
  };
}
