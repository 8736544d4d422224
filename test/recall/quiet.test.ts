import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { briefing } from '../../lib/agents/hooks/briefing.ts';
import { unaskedContext } from '../../lib/recall/context/context.ts';
import { pastIn } from '../../lib/recall/context/past.ts';
import { Store } from '../../lib/store/store.ts';
import { repository } from '../support/agents.ts';
import { sheaf } from '../support/cli.ts';
import { filesOf, writeHistory } from '../support/history.js';
import { folderWith, open } from '../support/vaults.ts';

const data = (name) => JSON.parse(readFileSync(new URL(`../bench/prompts/${name}.json`, import.meta.url), 'utf8'));
const talk = (id, ...pairs) => ({ id, exchanges: pairs.map(([request, answer]) => ({ request, answer })) });

async function captured(notes, history) {
  const [root, cwd] = [folderWith(filesOf(notes)), repository('shop')];
  const [vault, store] = [await open(root), new Store(root, { watch: false })];
  const transcripts = writeHistory(folderWith(), history, cwd);
  await vault.session.import({ path: transcripts });
  const unasked = (prompt, ids = []) => unaskedContext(store, prompt, ids, { cwd, prefix: false });
  return { root, cwd, vault, store, transcripts, unasked };
}

test('prompts that need nothing get nothing, though the history has those very prompts', async () => {
  const { notes, prompts } = data('shop');
  const chores = prompts.filter(({ wants }) => !wants).map(({ prompt }) => prompt);
  const history = [
    ...data('history').slice(0, 30),
    ...chores.map((chore, at) => talk(`chore-${at}`, [chore, 'Done. The change is made, and all 12 tests pass.'])),
  ];
  const { unasked } = await captured(notes, history);
  for (const { prompt, wants } of prompts) {
    const titles = (await unasked(prompt)).notes.map(({ title }) => title);
    if (wants) expect(titles, prompt).toContain(wants);
    else expect(titles, prompt).toEqual([]);
  }
  expect((await unasked('x509: certificate signed by unknown authority')).text).toContain('no CA bundle');
});

const MUTEX = talk(
  'mutex',
  [
    'Users get logged out at random',
    'Two tabs refresh the token at once. I chose a mutex, because mobile shares the server.',
  ],
  ['thanks', 'You are welcome!'],
);
const EXPORT = talk(
  'export',
  ['Add a CSV export', 'Added it for orders.'],
  ['Now the refunds', 'Refunds are half done. The next step is the currency column.'],
);

test('a decision and the place where work stopped are recalled, asked or not', async () => {
  const other = { title: 'Parcels', type: 'note', text: 'Pick up parcels at the desk on the left, off the lobby.' };
  const { vault, cwd, unasked } = await captured([other], [MUTEX, EXPORT]);
  for (const ask of [unasked, (question) => vault.context(question, { cwd }), (question) => vault.context(question)]) {
    for (const question of ['Why did we use a mutex', 'remind me, what did we decide in the end about the mutex?'])
      expect((await ask(question)).text, question).toMatch(/mobile shares the server/);
    const { text, notes } = await ask('pick up where we left off');
    expect(text).toMatch(/Added it for orders.\n> Last request: Now the refunds\n.*currency column/);
    expect(notes).toHaveLength(1);
    expect((await ask('where did we leave off with the token refresh?')).notes[0].title).toMatch(/logged out/);
  }
});

test('a question gets only the request that answers it, and nothing for a subject that never came up', async () => {
  const long = talk(
    'long',
    ['Pick a PDF library', 'We use Typst, because it needs no browser.'],
    ...MUTEX.exchanges.map(Object.values),
  );
  const { vault, cwd } = await captured([], [long]);
  expect((await vault.context('why did we use Typst', { cwd })).text).toMatch(/^(?![\s\S]*mutex)[\s\S]*no browser/);
  expect((await vault.context('why did we use kafka', { cwd })).text).toBe('');
  expect((await vault.feedback('long', 'useful')).paths).toHaveLength(1);
});

test('during its turn, a conversation does not get its own note by asking either', async () => {
  const { root, cwd, vault } = await captured([], [MUTEX, EXPORT]);
  const agent = await open(root, { agent: true });
  const resumed = async (asker) => (await asker.context('pick up where we left off', { cwd })).notes[0].title;
  const hook = (event) =>
    sheaf(['hook', event, '--vault', root], { input: JSON.stringify({ session_id: 'export', cwd, prompt: 'ok' }) });
  await hook('prompt');
  expect([await resumed(agent), await resumed(vault)]).toEqual(['Users get logged out at random', 'Add a CSV export']);
  expect((await agent.context('refunds currency column', { cwd })).text).toBe('');
  await hook('stop');
  expect(await resumed(agent)).toBe('Add a CSV export');
});

test('a conversation that is well under way is pointed to no older one', async () => {
  const going = talk('going', ['Move search', 'Started.'], ['Now the facets', 'Half done.'], ['Now sorting', 'Begun.']);
  const { store, cwd, unasked } = await captured([], [MUTEX, going]);
  expect((await unasked('pick up where we left off', ['going'])).text).toBe('');
  expect((await briefing(store, cwd, ['going'])).text).not.toContain('last conversation');
});

test('a conversation never gets its own note, whichever agent runs the hook', async () => {
  const { root, cwd, store, transcripts, unasked } = await captured([], [MUTEX, EXPORT]);
  expect((await unasked('why did we use a mutex', ['mutex'])).text).toBe('');
  expect((await unasked('where were we?', ['export'])).text).toMatch(/^(?![\s\S]*CSV)[\s\S]*chose a mutex/);
  expect((await briefing(store, cwd, ['new'])).text).toMatch(/Last request: Now the refunds\n.*currency column/);
  const hook = async (event, payload) => {
    const input = JSON.stringify({ cwd, prompt: 'what did we do last time?', ...payload });
    return (await sheaf(['hook', event, '--agent', 'copilot', '--vault', root], { input })).stdout;
  };
  const outputs = await Promise.all([
    hook('session-start', { session_id: 'export' }),
    hook('prompt', { session_id: 'resumed', transcript_path: `${transcripts}/export.jsonl` }),
  ]);
  for (const output of outputs) expect(output).toMatch(/^(?!.*CSV).*chose a mutex/);
});

test('the ordinary ways to ask where work stopped are told from their look-alikes', () => {
  for (const prompt of [
    "Let's continue where we left off.",
    'where were we',
    'Where did I leave off yesterday?',
    'what was I working on?',
    'continue from last time',
    'Resume the previous session',
    'catch me up',
    'what did we do in the last session?',
    "what's left from last time",
    'carry on from where we stopped',
    'Wo waren wir?',
  ])
    expect(pastIn(prompt)?.resumes, prompt).toBe(true);
  for (const prompt of [
    'continue',
    'resume the upload after a timeout',
    'pick up the new config',
    'the light is left off',
    'where were we calling this from?',
    'finish before the timeout fires',
    'go back to earlier versions of the file',
  ])
    expect(pastIn(prompt)?.resumes, prompt).toBeFalsy();
});
