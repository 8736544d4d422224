// The commands that look after a vault, and move notes in and out of it.
import { sheaf } from '../harness/cli.js';
import { sandbox, vaultFolder, writeFiles } from '../harness/stage.js';
import { makeClash, makeInputs, makeVault } from './made-up.js';

await makeVault();
makeInputs();

await sheaf('init', ['fresh', '--template', 'python', '--project', 'billing']);
await sheaf('config');
await sheaf('config: a change', ['folder', 'inbox']);
await sheaf('config: of the user', ['--user']);
await sheaf('eval', ['questions.yaml', '--against', 'mode=keyword']);

makeClash();
const { conflicts } = await sheaf('sync');
await sheaf('review');
await sheaf('review start');
await sheaf('review list', ['--author', 'helper']);
await sheaf('review show', [conflicts[0].copy]);
await sheaf('review approve', ['Backups']);
await sheaf('review reject', ['Tabs']);
await sheaf('review merge', ['Staging', 'Deploys']);

await sheaf('tidy');
await sheaf('tidy: applied', ['--apply']);
await sheaf('tidy: undone', ['--undo']);

await sheaf('import', ['handbook', '--tag', 'handbook']);
await sheaf('import: a table', ['contacts.csv', '--map', 'name=title,notes=body']);
await sheaf('export', ['--out', 'notes.zip']);
await sheaf('export: to standard output', ['--format', 'jsonl', '--tag', 'db']);
await sheaf('build', ['--out', 'public', '--site']);
await sheaf('search: with a built index', ['postgres', '--with', 'public']);
await sheaf('scaffold', ['worker', 'bot']);

await sheaf('token add', ['ci', '--role', 'contributor', '--project', 'shop']);
await sheaf('token');
await sheaf('token list');
await sheaf('token remove', ['ci']);
await sheaf('verify', ['--enable-signing']);

writeFiles(vaultFolder, { 'notes/Malformed.md': '---\ntags: [never closed\n---\nText.\n', '.gitattributes': '' });
await sheaf('status', ['--projects']);
await sheaf('doctor', ['--fix', '--all']);

writeFiles(sandbox, { base: 'One.\n\nTwo.\n', ours: 'First.\n\nTwo.\n', theirs: 'One.\n\nSecond.\n' });
await sheaf('merge-driver', ['--', 'base', 'ours', 'theirs', 'Note.md'], { json: false });
await sheaf('completion', ['bash']);
await sheaf('completion: of words', ['--for', 'sea']);
