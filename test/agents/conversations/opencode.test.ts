import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import initSqlJs from 'sql.js';
import { expect, test } from 'vitest';
import { captureConversation } from '../../../lib/agents/conversations/capture.ts';
import { withConversations } from '../../../lib/agents/conversations/database.ts';
import { Store } from '../../../lib/store/store.ts';
import { account, fileWith, fixture } from '../../support/transcripts.ts';
import { folderWith, open, writeFiles } from '../../support/vaults.ts';

const { Database } = await initSqlJs();
const QUESTION = 'Why did we choose Postgres over MySQL?';
const databaseAfter = (sql = '') => Buffer.from(new Database().run(fixture('recorded/opencode.sql') + sql).export());
const accountsIn = (file) =>
  withConversations(file, (all, reader) => all.map(({ records }) => account(reader, records())));

test('a real conversation has its request, its edits and its failed command', async () => {
  const path = '/home/sam/code/shop/src/gift.ts';
  expect((await accountsIn(fileWith(databaseAfter(), 'opencode.db')))[0]).toMatchObject({
    asked: [QUESTION],
    answered: ['Gift cards now expire.'],
    calls: [
      { tool: 'sheaf_remember', outcome: 'done', output: expect.stringContaining('Saved') },
      { tool: 'write', edits: [{ path, after: 'export const years = 2;\n' }] },
      { tool: 'edit', edits: [{ path, before: '2', after: '3' }] },
      { tool: 'bash', command: 'ls no-such-file', outcome: 'failed', output: expect.stringContaining('No such file') },
    ],
    unknown: [],
  });
});

test.each([
  ['what was undone', `UPDATE session SET revert = json_object('messageID', (SELECT max(id) FROM message))`],
  ['a summary', `UPDATE message SET data = json_set(data, '$.summary', json('true')) WHERE data LIKE '%"assistant"%'`],
])('%s is no answer', async (_, sql) => {
  const [latest] = await accountsIn(fileWith(databaseAfter(sql), 'opencode.db'));
  expect(latest).toMatchObject({ asked: [QUESTION], answered: [] });
});

test('a hook captures its own conversation, and an import the others but no subagent', async () => {
  const subagent = `INSERT INTO session (id, parent_id, time_updated) VALUES ('child', 'x', 0);
    INSERT INTO message VALUES ('m', 'child', 1, 1, '{"role":"user"}');
    INSERT INTO part VALUES ('p', 'm', 'child', 1, 1, '{"type":"text","text":"Explore"}')`;
  const name = '.local/share/opencode/opencode.db';
  const file = join(writeFiles(process.env.HOME, { [name]: databaseAfter(subagent) }), name);
  const conversation = await withConversations(file, ([{ id }]) => id);
  const vault = await open(folderWith());
  await captureConversation(new Store(vault.path, { watch: false }), 'opencode', { conversation });
  expect((await vault.session.list()).sessions).toHaveLength(1);
  expect((await vault.session.import()).sessions).toMatchObject([{ change: 'added' }]);
  expect(await vault.session.import()).toMatchObject({ sessions: [], unchanged: 1 });
});

// SQLite itself wrote these: a database with no rows yet, and a log of three commits that each add a request.
const logged = (name) => readFileSync(join(import.meta.dirname, 'logged', name));
const LOG = logged('opencode.db-wal');

test.each([
  ['a whole log', LOG, ['One', 'Two', 'Three']],
  ['a half-written commit', LOG.subarray(0, -10), ['One', 'Two']],
  ['a damaged last page', Buffer.concat([LOG.subarray(0, -1), Buffer.from('!')]), ['One', 'Two']],
  ['frames left from before', Buffer.concat([LOG, LOG.subarray(32)]), ['One', 'Two', 'Three']],
  ['a log that is none', Buffer.from('x'.repeat(99)), undefined],
])('with %s, the commits are read and nothing is written', async (_, log, asked) => {
  const folder = folderWith({ 'opencode.db': logged('opencode.db'), 'opencode.db-wal': log });
  expect((await accountsIn(join(folder, 'opencode.db')))[0]?.asked).toEqual(asked);
  expect(readFileSync(join(folder, 'opencode.db'))).toEqual(logged('opencode.db'));
});

test('a commit that is only in the log makes the database new to an import', async () => {
  const path = folderWith({ 'opencode.db': logged('opencode.db'), 'opencode.db-wal': LOG.subarray(0, -10) });
  const vault = await open(folderWith());
  await vault.session.import({ path });
  writeFiles(path, { 'opencode.db-wal': LOG });
  expect((await vault.session.import({ path })).sessions).toMatchObject([{ title: 'One', change: 'updated' }]);
});

test.each([
  ['not a database', Buffer.from('x'.repeat(999))],
  ['does not have the tables', databaseAfter('DROP TABLE part')],
  ['does not hold JSON', databaseAfter(`UPDATE part SET data = '{'`)],
])('a file that is refused says why: %s', async (cause, bytes) => {
  const path = fileWith(bytes, 'opencode.db');
  const failure = (await open(folderWith())).session.import({ path });
  await expect(failure).rejects.toMatchObject({ code: 'invalid', message: expect.stringContaining(cause) });
});
