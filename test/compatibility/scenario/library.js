// Every method of a vault, and `sheaf/web` on an index that this build wrote.
import { readFileSync } from 'node:fs';
import { call, library, membersOf, open } from '../harness/library.js';
import { startModel } from '../harness/model.js';
import { load, vaultFolder, writeFiles } from '../harness/stage.js';
import { CONVERSATION, extracted, makeClash, makeInputs, makeProject, makeTranscript, makeVault } from './made-up.js';

await makeVault();
makeInputs();
const cwd = makeProject();
const vault = membersOf('vault', await open({ actor: 'ada' }));

await call('initVault', () => library.initVault('fresh', { template: 'library', project: 'billing' }));
await call('openVault: no vault', () => library.openVault('nowhere'));
await call('new SheafError', () => new library.SheafError('usage', 'The cause.', 'The cure.').toJSON());

await vault('path');
await vault('list', { all: true });
await vault('show', 'Database');
await vault('show: no such note', 'Zeppelin');
await vault('links', 'Database');
await vault('search', 'postgres', { explain: true });
await vault('graph', { note: 'Database', depth: 2 });
await vault('context', 'why postgres row locks', { cwd, as: 'openai' });
await vault('feedback', 'Database', 'useful', { query: 'row locks' });
await vault('rerank', 'locks', [{ id: 'a', text: 'Row locks' }, 'Tea']);
await vault('eval', 'questions.yaml', { against: { mode: 'keyword' } });
await vault('export', { format: 'jsonld', tag: 'db' });

await vault('build', { out: 'public' });
const { openIndex } = await load('./web');
const index = membersOf('web', await openIndex(async (file) => JSON.parse(readFileSync(`public/${file}`, 'utf8'))));
await index('search', 'postgres', { limit: 5, recency: true });
await index('context', 'postgres', { budget: 500 });
await index('get', 'Database');
await index('list', { limit: 20 });
await index('list: a wrong limit', { limit: -1 });

await vault('session.import', { path: makeTranscript(cwd) });
await vault('session.list');
await vault('session.show', CONVERSATION, { full: true });
await vault('session.search', 'checkout');
await vault('session.files', 'cart.js', { cwd });
await vault('session.diff', CONVERSATION, { cwd });

const model = await startModel();
await vault('index');
model.reply = 'For its row locks [1] [99].';
await vault('ask', 'why postgres row locks', { cwd });
model.reply = extracted('Invoices go out weekly.');
await vault('extract', { body: 'Invoices go out weekly.' });
model.reply = extracted('The checkout stops after five tries.');
await vault('session.distill', CONVERSATION);
model.reply = 'Lunch is served from noon until two.';
await vault('tidy', { model: true });

await vault('add', { title: 'Cache size', body: 'The cache holds 500 entries.', type: 'fact', tags: ['ops'] });
await vault('edit', 'Deploys', { append: 'Tell the team.', set: { importance: 0.9 } });
await vault('move', 'Deploys', 'ops/Shipping.md');
await vault('pin', 'Database');
await vault('archive', 'Meals');
await vault('retract', 'Cache');
await vault('remove', 'Style');
await vault('diff', 'HEAD~7');
await vault('restore', 'Style');
await vault('removeMatching', { query: 'canteen' });
await vault('history', 'New port', { diff: true });

await vault('task.list');
await vault('task.next');
await vault('task.add', { body: 'Announce it', priority: 1, dependsOn: ['Ship it'] });
await vault('task.start', 'Write the migration');
await vault('task.done', 'Write the migration');

await vault('import', 'handbook', { tags: ['handbook'] });
await vault('config', { sources: [{ source: 'sources/hours.csv' }] });
await vault('importSaved');

makeClash();
const { conflicts } = await vault('sync');
await vault('review.list');
await vault('review.show', conflicts[0].copy);
await vault('review.approve', 'Backups');
await vault('review.reject', ['Tabs']);
await vault('review.merge', 'Staging', 'Database');
await vault('verify');

writeFiles(vaultFolder, { 'one/Twin.md': 'One.\n', 'two/Twin.md': '---\ntags: [never closed\n---\nTwo.\n' });
await vault('show: an ambiguous name', 'Twin');
await vault('status', { projects: true });
await vault('doctor');
await vault('close');
