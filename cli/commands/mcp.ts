import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import type { Command } from 'commander';
import { whenIdle } from '../../lib/store/write/while-locked.ts';
import { defineCommand, openStore } from '../define.ts';
import { stopSignal } from '../repeat.ts';

export function register(program: Command): void {
  defineCommand(program, 'mcp', 'Serve the vault to an agent over MCP on standard input and output', [
    'sheaf mcp --read-only',
  ])
    .option('--read-only', 'offer no tool that writes')
    .option('--cwd <dir>', "the project's folder (default: the client's open folder, else where it started this)")
    .action(async ({ readOnly, cwd }: { readOnly?: boolean; cwd?: string }, command: Command) => {
      const [{ serveStdio, StdioServerTransport }, { mcpServer }] = await Promise.all([
        import('@modelcontextprotocol/server/stdio'),
        import('../mcp/server.ts'),
      ]);
      const store = await openStore(command, { watch: true });
      const named = cwd ?? process.env.CLAUDE_PROJECT_DIR;
      const options = { readOnly, cwd: named || process.cwd(), followsClient: !named };
      // The SDK drops the answers in flight when its input ends, so it is never told.
      const transport = new StdioServerTransport(process.stdin.pipe(new PassThrough(), { end: false }));
      const connection = serveStdio(() => mcpServer(store, options), { transport });
      // Once standard input has closed and every request in flight is answered, nothing keeps the process alive.
      await Promise.race([once(process, 'beforeExit'), once(stopSignal(), 'abort')]);
      await whenIdle(store);
      await connection.close();
      await store.close();
    });
}
