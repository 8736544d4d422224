import { call } from '../harness/library.js';
import { git, vaultFolder } from '../harness/stage.js';
import { keyed, pathsOf, tip, valuesOf, vault } from './restored.js';

await call('the listed notes', async () => keyed((await vault.list({ all: true })).notes, 'path'));
await call('the current notes', async () => pathsOf((await vault.list()).notes));
await call('the text of each note', async () => {
  const { notes } = await vault.list({ all: true });
  return keyed(await Promise.all(notes.map(({ path }) => vault.show(path))), 'path');
});
await call('the history', async () => {
  const { commits } = await vault.history(undefined, { limit: 100 });
  // A migration may add commits of its own.
  const old = git(vaultFolder, 'rev-list', tip);
  // Versions of git spell UTC differently.
  return commits.filter(({ rev }) => old.includes(rev)).map((commit) => ({ ...commit, date: new Date(commit.date) }));
});
await call('a chain of replacements', async () => pathsOf((await vault.history('Newest port')).chain));
await call('the settings', async () => valuesOf(await vault.config()));
await call('a synonym', async () => pathsOf((await vault.search('books', { mode: 'keyword' })).hits));
await call('the tasks', async () => keyed((await vault.task.list()).tasks, 'path'));
await call('the conversation', async () => {
  const [session] = (await vault.session.list()).sessions;
  const { text } = await vault.session.show(session.path, { full: true });
  return { ...session, hasAllTurns: text.includes('Understood.') };
});
await call('the review queue', async () => keyed((await vault.review.list()).notes, 'path'));
await call('the two sides of a conflict and of a change', async () => {
  const { notes } = await vault.review.list({ reason: ['conflict', 'changed'] });
  const items = await Promise.all(pathsOf(notes).map((path) => vault.review.show(path)));
  return items.map(({ comparison: { path, before, after } }) => ({ path, before, after }));
});
