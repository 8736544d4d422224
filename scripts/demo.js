import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

// Everything stays in a scratch folder, the settings and the cache included.
const scratch = mkdtempSync(join(tmpdir(), 'sheaf-demo-'));
const env = {
  ...process.env,
  SHEAF_VAULT: join(scratch, 'vault'),
  SHEAF_CONFIG_DIR: join(scratch, 'config'),
  SHEAF_CACHE_DIR: join(scratch, 'cache'),
  // The demo plays the owner, also in an agent's shell.
  SHEAF_AS_OWNER: '1',
  SHEAF_AGENT: '',
  GIT_AUTHOR_NAME: 'Demo',
  GIT_AUTHOR_EMAIL: 'demo@example.com',
  GIT_COMMITTER_NAME: 'Demo',
  GIT_COMMITTER_EMAIL: 'demo@example.com',
};

function sheaf(...args) {
  console.log(`\n$ sheaf ${args.map((arg) => (arg.includes(' ') ? `"${arg}"` : arg)).join(' ')}`);
  execFileSync(process.execPath, ['dist/sheaf.cjs', ...args], { env, stdio: 'inherit' });
}

try {
  sheaf('init');
  sheaf(
    'add',
    'We chose Postgres over MySQL. The job queue needs row locks that can be skipped.',
    '--type',
    'decision',
  );
  sheaf('add', 'Never deploy on a Friday. Nobody is on call at the weekend.', '--type', 'caveat', '--tag', 'ops');
  sheaf('add', 'Invoices are sent on the first of the month.', '--type', 'fact', '--project', 'billing');
  sheaf('search', 'which database handles the job queue?');
  sheaf('build', '--out', join(scratch, 'public'));

  const { openIndex } = await import('sheaf/web');
  const index = await openIndex(async (name) => JSON.parse(readFileSync(join(scratch, 'public', name), 'utf8')));
  const question = 'Can I deploy on Friday?';
  console.log(`\nFrom the built index alone: ${question}\n${(await index.context(question)).text}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
