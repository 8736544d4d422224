import { afterEach, expect, test, vi } from 'vitest';
import { DAY } from '../../../lib/store/note/dates.ts';
import { Store } from '../../../lib/store/store.ts';
import { RunningConversations } from '../../../lib/upkeep/tidy/running.ts';
import { endConversation } from '../../../lib/upkeep/tidy/scratch.ts';
import { twoClones } from '../../support/review.ts';
import { folderWith, open, read, vaultWith } from '../../support/vaults.ts';

afterEach(() => vi.useRealTimers());

/** Each step comes a second after the one before, on a clock that ends before git's. */
function machine({ path: root }) {
  vi.useFakeTimers({ toFake: ['Date'], now: vi.getRealSystemTime() - 2 * DAY });
  const wait = (time = 1000) => vi.setSystemTime(Date.now() + time);
  const store = new Store(root, { watch: false });
  return {
    wait,
    start(conversation) {
      wait();
      new RunningConversations(store, 'codex').hearFrom(conversation);
    },
    async jot(body, actor = 'codex-mcp-client') {
      wait();
      return (await (await open(root, { agent: true, actor })).add({ body, type: 'scratch' })).path;
    },
    end: (conversation) => endConversation(store, 'codex', { conversation, cwd: folderWith() }),
    archived: (...paths) => paths.map((path) => read(root, path).includes('status: archived')),
  };
}

test.each([
  ['a', 'b', [true, false]],
  ['b', 'a', [false, false]],
])('a note stays while a conversation runs that may have written it: %s ends before %s', async (first, last, gone) => {
  const { start, jot, end, archived } = machine(await vaultWith({ 'n.md': '' }));
  start('a');
  const alone = await jot('Halfway through the rename.');
  start('b');
  const shared = await jot('The tests still fail on login.');
  await end(first);
  expect(archived(alone, shared)).toEqual(gone);
  await end(last);
  expect(archived(alone, shared)).toEqual([true, true]);
});

test('notes from before the start, or by another agent, stay; a killed conversation holds nothing up for long', async () => {
  const { start, jot, end, wait, archived } = machine(await vaultWith({ 'n.md': '' }));
  start('killed');
  const earlier = await jot('Halfway through the rename.');
  wait(DAY);
  start('a');
  const notes = [earlier, await jot('Ask about the invoice.', 'claude-ai'), await jot('Login still fails.')];
  await end('unknown');
  await end(undefined);
  expect(archived(...notes)).toEqual([false, false, false]);
  await end('a');
  expect(archived(...notes)).toEqual([false, false, true]);
});

test("another machine's note stays", async () => {
  const clones = await twoClones({ 'n.md': '' });
  const [here, there] = clones.map(machine);
  here.start('a');
  const notes = [await there.jot('Halfway through the rename.'), await here.jot('Login still fails.')];
  for (const vault of clones.toReversed()) await vault.sync();
  await here.end('a');
  expect(here.archived(...notes)).toEqual([false, true]);
});
