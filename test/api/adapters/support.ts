import { onTestFinished } from 'vitest';
import { initVault, openVault } from '../../../dist/library.js';
import { folderWith } from '../../support/vaults.ts';

for (const prefix of ['LANGSMITH', 'LANGCHAIN']) {
  process.env[`${prefix}_TRACING`] = 'false';
  process.env[`${prefix}_TRACING_V2`] = 'false';
}
process.env.OPENAI_AGENTS_DISABLE_TRACING = '1';

/** Opened by the built library, since the built adapters know only its vaults. */
export async function builtVault() {
  const folder = folderWith({
    'Deploys.md': 'Deploys go out on Tuesday. <private>Ask Zanzibar.</private>\n',
    'Diary.md': '---\nprivate: true\n---\nDeploys frighten me.\n',
    'Soup.md': 'Leek soup needs butter.\n',
  });
  const vault = await openVault((await initVault(folder)).path);
  onTestFinished(() => vault.close());
  return vault;
}

export async function pendingAuthors(vault) {
  const { notes } = await vault.review.list();
  const shown = await Promise.all(notes.map(({ path }) => vault.show(path)));
  return shown.map(({ frontmatter }) => frontmatter.changed_by ?? frontmatter.author).sort();
}
