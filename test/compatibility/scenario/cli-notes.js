// The commands that read and write notes.
import { sheaf } from '../harness/cli.js';
import { LUNCH, makeVault } from './made-up.js';

await makeVault();

await sheaf('list', ['--all', '--sort', 'title']);
await sheaf('show', ['Database']);
await sheaf('links', ['Database']);
await sheaf('search', ['postgres', '--explain', '--all-projects']);
await sheaf('search: misspelt', ['postgers']);
await sheaf('graph', ['Database', '--depth', '2']);
await sheaf('graph: entities', ['entities']);
await sheaf('graph: facts', ['facts']);
const pack = await sheaf('context', ['why postgres row locks', '--project', 'shop']);
await sheaf('context: with a label', ['nightly backups']);
await sheaf('feedback', [pack.id, 'useful']);

await sheaf('add', ['The cache holds 500 entries.', '--title', 'Cache size', '--type', 'fact', '--tag', 'ops']);
await sheaf('add: a near-duplicate', [`${LUNCH} Really.`]);
await sheaf('edit', ['Deploys', '--section', 'Steps', '--append', 'Tell the team.', '--set', 'importance=0.9']);
await sheaf('move', ['Deploys', 'ops/Shipping.md']);
await sheaf('pin', ['Database']);
await sheaf('archive', ['Office']);
await sheaf('retract', ['Cache']);
await sheaf('remove', ['Style']);
await sheaf('diff', ['HEAD~8']);
await sheaf('restore', ['Style']);
await sheaf('remove: by query', ['--query', 'canteen', '--yes']);
await sheaf('history', ['New port', '--diff']);
await sheaf('history: of the vault', ['--limit', '5']);

await sheaf('task');
await sheaf('task list');
await sheaf('task next');
await sheaf('task add', ['Announce it', '--priority', 'high', '--depends-on', 'Ship it']);
await sheaf('task start', ['Write the migration']);
await sheaf('task done', ['Write the migration']);

await sheaf('show: no such note', ['Zeppelin']);
await sheaf('list: a wrong flag', ['--zeppelin']);
await sheaf('list: no vault', ['--vault', 'nowhere']);
await sheaf('edit: an old hash', ['Database', '--append', 'More.', '--if-hash', '0000']);
await sheaf('move: onto another note', ['Tabs', 'notes/Backups.md']);
