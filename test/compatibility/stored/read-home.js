import { run } from '../harness/cli.js';
import { call } from '../harness/library.js';
import { homeFiles } from './home.js';
import { valuesOf } from './restored.js';

await call("the user's settings", async () => valuesOf((await run(['config', '--user', '--json'])).json));
await call('the default vault', async () => (await run(['status', '--json'], { env: { SHEAF_VAULT: '' } })).json.path);
await call('what is left once set-up is removed', async () => {
  const { exit } = await run(['setup', '--remove', '--json']);
  return { exit, files: Object.entries(homeFiles()).filter(([path]) => !path.startsWith('.config/sheaf/')) };
});
