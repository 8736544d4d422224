// What the release left unfinished or remembered must still take effect.
import { call, open } from '../harness/library.js';
import { pathsOf, vault } from './restored.js';

await call('a rejected claim', async () => {
  const agent = await open({ agent: true });
  return agent.add({ body: 'Tabs are best.' }).catch(({ code }) => ({ refused: code }));
});
await call('a removed note, restored', async () => (await vault.show((await vault.restore('Style')).path)).body);
await call('a conflict, settled', async () => {
  await vault.review.approve({ reason: 'conflict' });
  return (await vault.show('notes/Office.md')).body;
});
await call('the proposals, carried out', async () => {
  await vault.review.approve({ type: 'proposal' });
  return pathsOf((await vault.list({ status: ['superseded', 'archived'], all: true })).notes);
});
