import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../../support/vaults.ts';

test.each([
  ['langchain', '@langchain/core @langchain/langgraph'],
  ['openai-agents', '@openai/agents'],
])('sheaf/%s says what to install', (adapter, packages) => {
  const cwd = folderWith();
  for (const name of ['package.json', 'dist/chunks', 'dist/packages', `dist/${adapter}.js`])
    cpSync(name, join(cwd, name), { recursive: true });
  // An install with the dependencies and none of the peers.
  for (const name of Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies)) {
    const link = join(cwd, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(realpathSync(join('node_modules', name)), link, 'junction');
  }
  const script = `import('sheaf/${adapter}').catch(({ message }) => console.log(message))`;
  const { stdout } = spawnSync(process.execPath, ['--input-type=module', '-e', script], { cwd, encoding: 'utf8' });
  expect(stdout).toContain(`npm install ${packages}`);
});
