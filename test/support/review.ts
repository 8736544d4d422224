import { initVault } from '../../lib/api/sheaf.ts';
import { folderWith, git, open, vaultWith } from './vaults.ts';

export const PORT = { 'Port.md': '# Port\n\nThe API listens on port 8080.\n' };

/** One vault, as its owner and as an agent. */
export async function ownerAndAgent(files = PORT, review = undefined) {
  const owner = await vaultWith(files, { watch: false });
  if (review) await owner.config({ review });
  return { owner, agent: await open(owner.path, { agent: true, actor: 'bot', watch: false }), dir: owner.path };
}

export async function queue(vault, filter) {
  return (await vault.review.list(filter)).notes.map(({ reason, path }) => [reason, path]);
}

/** Two clones of one bare remote. */
export async function twoClones(files) {
  const remote = folderWith();
  git(remote, 'init', '--bare', '--initial-branch=main');
  const first = await vaultWith(files, { watch: false });
  git(first.path, 'remote', 'add', 'origin', remote);
  await first.sync();
  return [first, await open((await initVault(folderWith(), { from: remote })).path, { watch: false })];
}
