import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { Client as OldClient } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport as OldTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { onTestFinished } from 'vitest';
import { BINARY } from './cli.ts';

/** A real client of the built server, until the test ends. `old` is the SDK that knows only the handshake. */
export async function connect(vault, { old = false, args = [], cwd = process.env.TEST_SANDBOX } = {}) {
  const server = { command: process.execPath, args: [BINARY, 'mcp', '--vault', vault, ...args], cwd, env: process.env };
  const identity = { name: 'test-agent', version: '1' };
  const client = old
    ? new OldClient(identity)
    : new Client(identity, { versionNegotiation: { mode: { pin: '2026-07-28' } } });
  await client.connect(old ? new OldTransport(server) : new StdioClientTransport(server));
  onTestFinished(() => client.close());
  const call = async (name, input = {}) => {
    const { content, structuredContent, isError } = await client.callTool({ name, arguments: input });
    return { text: content[0].text, data: structuredContent, isError };
  };
  return { client, call };
}
