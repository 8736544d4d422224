import { initVault } from '../../lib/api/sheaf.ts';
import { folderWith, git, open, writeFiles } from './vaults.ts';

export const NOTES = {
  'Database.md': 'We chose Postgres over MySQL because of transactional migrations. It should continue to work well.\n',
  'Deploying.md': 'Deploy with the blue-green script on Tuesdays. Thanks to it, a rollback takes one minute.\n',
  'Sourdough.md': 'Feed the starter with rye flour. It looks good and is ok to bake after a day.\n',
};

export const note = (properties, body) =>
  `---\n${Object.entries(properties)
    .map(([key, value]) => `${key}: ${JSON.stringify(value)}\n`)
    .join('')}---\n${body}\n`;

export async function vaultAt(files = NOTES) {
  const { path } = await initVault(folderWith(files));
  return { root: path, vault: await open(path) };
}

/** A code repository in a folder of this name, with a first commit of its own. */
export function repository(name, remote, files = {}) {
  const top = writeFiles(`${folderWith()}/${name}`, { 'src/main.js': 'start();\n', ...files });
  git(top, 'init', '-q');
  git(top, 'add', '.');
  git(top, 'commit', '-qm', `Start ${top}`);
  if (remote) git(top, 'remote', 'add', 'origin', remote);
  return top;
}

export const pathsOf = ({ notes }) => notes.map(({ path }) => path);
