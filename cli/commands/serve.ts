import { once } from 'node:events';
import type { Command } from 'commander';
import { newToken } from '../../lib/store/tokens.ts';
import { defineCommand, openStore, report, usageError } from '../define.ts';
import { tidyIfIdle } from '../idle.ts';
import { wholeNumber } from '../options.ts';
import { stopSignal } from '../repeat.ts';
import { cyan, dim } from '../terminal.ts';

const DEFAULT_PORT = 7432;

export function register(program: Command): void {
  defineCommand(program, 'serve', 'Serve the dashboard, the HTTP API and MCP on this machine', [
    'sheaf serve',
    'SHEAF_TOKEN=… sheaf serve --port 8080',
  ])
    .option('--port <n>', `0 takes any free one (default: ${DEFAULT_PORT})`, wholeNumber)
    .option('--rate <n>', 'the most requests a second for each token', wholeNumber)
    .action(async ({ port = DEFAULT_PORT, rate }: { port?: number; rate?: number }, command: Command) => {
      if (port > 65_535) throw usageError(`There is no port ${port}.`, 'Use one up to 65535.');
      const store = await openStore(command, { watch: true });
      const token = process.env.SHEAF_TOKEN || newToken();
      const stopping = stopSignal();
      await store.current();
      const server = await (await import('../http/server.ts')).startServer(store, port, { token, rate, stopping });
      const link = `${server.url}/?token=${encodeURIComponent(token)}`;
      report(
        command,
        { url: server.url, link },
        () => `Open ${cyan(link)}\n${dim(`Serving ${store.root}. Press Ctrl+C to stop.`)}`,
      );
      const upkeep = setInterval(() => tidyIfIdle(store, server.lastRequest()), 60_000);
      if (!stopping.aborted) await once(stopping, 'abort');
      clearInterval(upkeep);
      await server.stop();
      await store.close();
    });
}
