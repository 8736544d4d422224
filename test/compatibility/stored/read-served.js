// Feedback and tokens, which show only through the server.
import { run } from '../harness/cli.js';
import { send, serve } from '../harness/http.js';
import { call } from '../harness/library.js';
import { keyed, pathsOf, storedJson } from './restored.js';

const { url } = (await serve()).printed;
const get = async (path, token) => (await send(url, `get ${path}`, {}, { token })).json();
await call('the feedback', async () => {
  const { helpful } = await get('/v1/overview');
  return pathsOf(helpful.filter(({ credit }) => credit > 0));
});
await call('the list of tokens', async () => keyed((await run(['token', 'list', '--json'])).json.tokens, 'name'));
for (const [name, token] of Object.entries(storedJson('made-up-tokens.json'))) {
  const statusOf = async (line, fields) => (await send(url, line, fields, { token })).status;
  await call(`the token ${name}`, async () => ({
    grant: (await get('/v1/status', token)).you,
    readsItsProject: await statusOf('get /v1/notes/{note}', { note: 'Database' }),
    readsGlobalNotes: await statusOf('get /v1/notes/{note}', { note: 'Deploys' }),
    readsPrivateNotes: await statusOf('get /v1/notes/{note}', { note: 'Salaries' }),
    reviews: await statusOf('get /v1/review'),
    writes: await statusOf('post /v1/notes', { body: `Written by ${name}.` }),
  }));
}
