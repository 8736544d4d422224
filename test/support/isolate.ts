import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll } from 'vitest';
import { AGENT_VARIABLES } from './agent-variables.js';

// Each test file gets an empty home folder, and none of this machine's git, Sheaf, model or agent settings.
const sandbox = realpathSync(mkdtempSync(join(tmpdir(), 'sheaf-test-')));
const home = join(sandbox, 'home');
mkdirSync(home);
// Housekeeping would start one more git for each commit, fetch and push.
const GIT_SETTINGS = `[user]
name = Tester
email = tester@example.com
[gc]
auto = 0
[maintenance]
auto = false
[receive]
autogc = false
[core]
fsync = none
`;
writeFileSync(join(home, '.gitconfig'), GIT_SETTINGS);

const INHERITED = /^(SHEAF_|GIT_|XDG_|OPENAI|ANTHROPIC|GOOGLE|OLLAMA|NODE_EXTRA_CA|(EDITOR|VISUAL|NO_COLOR|EMAIL)$)/;
for (const name of Object.keys(process.env))
  if (INHERITED.test(name) || AGENT_VARIABLES.test(name)) delete process.env[name];
Object.assign(process.env, {
  TEST_SANDBOX: sandbox,
  HOME: home,
  USERPROFILE: home,
  APPDATA: join(home, 'AppData', 'Roaming'),
  LOCALAPPDATA: join(home, 'AppData', 'Local'),
  GIT_CONFIG_NOSYSTEM: '1',
});

fc.configureGlobal({ seed: 20_261_220 });
afterAll(() => rmSync(sandbox, { recursive: true, force: true, maxRetries: 5 }));
