import { expect, onTestFinished, test } from 'vitest';
import { sheaf } from '../../support/cli.ts';
import { connect } from '../../support/mcp.ts';
import { modelWith } from '../../support/model-server.ts';
import { serverWith } from '../../support/server.ts';

const PORTS = {
  'Old.md': '---\ncreated: 2020-01-10\nstatus: superseded\n---\nThe API listens on port 8080.\n',
  'New.md': '---\ncreated: 2021-04-01\nsupersedes: "[[Old]]"\n---\nThe API listens on port 9090.\n',
};

test('the command line, MCP and HTTP take as-of', async () => {
  const model = await modelWith(['Noted.'], 'ollama');
  const { path, ask, stop } = await serverWith(PORTS);
  onTestFinished(stop);
  const { call } = await connect(path);
  const [query, asOf] = ['api port', 'in June 2020'];
  const run = async (command) => (await sheaf([command, query, '--as-of', asOf, '--vault', path])).stdout;
  const answers = {
    context: await run('context'),
    'MCP search': (await call('search', { query, asOf })).text,
    'MCP recall': (await call('recall', { query, asOf })).text,
    'HTTP search': (await ask(`GET /v1/search?${new URLSearchParams({ q: query, asOf })}`)).text,
    'HTTP search, spelt as a flag': (await ask(`GET /v1/search?${new URLSearchParams({ q: query, 'as-of': asOf })}`))
      .text,
    'HTTP context': (await ask('POST /v1/context', { query, asOf })).text,
  };
  await run('ask');
  await ask('POST /v1/chat/completions', { messages: [{ role: 'user', content: query }], asOf });
  const [asked, chatted] = model.requests.map(({ body }) => JSON.stringify(body));
  for (const [door, text] of Object.entries({ ...answers, ask: asked, 'HTTP chat': chatted })) {
    expect(text, door).toContain('8080');
    expect(text, door).not.toContain('port 9090');
  }
  expect(answers['MCP search']).toContain('Old.md · Old · superseded');
});
