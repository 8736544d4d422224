// Lets a release store one of everything, in the folder `stored` of its fixtures. Only the recorder plays this.
import { cpSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../harness/cli.js';
import { open } from '../harness/library.js';
import { fixtures, git, home, vaultFolder, writeFiles } from '../harness/stage.js';
import { makeClash, makeTranscript, makeVault } from '../scenario/made-up.js';
import { packHome } from './home.js';

const stored = join(fixtures, 'stored');

async function mustRun(...args) {
  const { exit, json } = await run([...args, '--json']);
  if (exit !== 0) throw new Error(`sheaf ${args.join(' ')} failed: ${JSON.stringify(json)}`);
  return json;
}

/** Enough words and text for the index to need several shards of each kind. */
function glossary() {
  const entry = (number) => `Part p${number}a fits p${number}b and p${number}c, and is kept on shelf s${number}.`;
  const lines = ['---', 'created: 2020-03-01', '---'];
  for (let number = 0; number < 400; number++) {
    if (number % 20 === 0) lines.push('', `## Parts from ${number}`, '');
    lines.push(entry(number));
  }
  return lines.join('\n');
}

await makeVault();
const vault = await open();
const agent = await open({ actor: 'helper', agent: true });

await vault.config({ folder: 'inbox', 'sessions.fullText': true });
await vault.add({ title: 'Invoices', body: 'Invoices go out weekly.', type: 'fact', project: 'shop', tags: ['money'] });
await vault.add({ title: 'Newest port', body: 'The API listens on port 7070.', supersedes: 'New port' });
await vault.task.add({ body: 'Announce it', priority: 1, dependsOn: ['Ship it'] });
await vault.move('Cache', 'ops/Cache.md');
await vault.remove('Style');
await vault.feedback('Database', 'useful', { query: 'row locks' });
await vault.feedback('Deploys', 'succeeded');
await vault.feedback('Invoices', 'wrong');
await vault.review.reject('Tabs');
await vault.tidy({ apply: true });
await vault.session.import({ path: makeTranscript('/home/ada/shop') });
await agent.add({ title: 'Refunds', body: 'Refunds take three days.' });
await agent.edit('Ada Byron', { append: 'Ada likes green tea.' });
makeClash();
await vault.sync();
mkdirSync(stored);
git(vaultFolder, 'bundle', 'create', join(stored, 'vault.bundle'), 'HEAD', 'main');

await vault.export({ out: join(stored, 'export.jsonl'), private: true });
await vault.export({ out: join(stored, 'export.zip'), private: true });

writeFiles(vaultFolder, { 'notes/Parts.md': glossary() });
await vault.build({ out: join(stored, 'index') });
await vault.build({ out: 'single', singleFile: true });
cpSync('single/index.json', join(stored, 'single-file.json'));

const grants = { reader: ['viewer'], ci: ['contributor', '--project', 'shop'], admin: ['maintainer'] };
const tokens = {};
for (const [name, grant] of Object.entries(grants)) {
  tokens[name] = (await mustRun('token', 'add', name, '--role', ...grant)).token;
  if (!tokens[name].includes('0'.repeat(20))) throw new Error('This token looks real. Adapt harness/neutral.cjs.');
}
await mustRun('config', '--user', 'vault', vaultFolder);
await mustRun('config', '--user', 'models.default.provider', 'ollama');
await mustRun('config', '--user', 'models.default.model', 'made-up');
await mustRun('config', '--user', 'models.timeout', '30');
writeFiles(home, { '.claude/settings.json': '{ "theme": "dark" }\n' });
await mustRun('setup', 'claude-code');
await mustRun('setup', 'codex');
writeFiles(stored, { 'home.json': packHome(), 'made-up-tokens.json': `${JSON.stringify(tokens, null, 2)}\n` });
