import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { AGENT_VARIABLES } from '../support/agent-variables.js';

const SUITES = readdirSync(new URL('suites', import.meta.url)).map((file) => file.replace('.js', ''));

const { values, positionals } = parseArgs({ options: { data: { type: 'string' } }, allowPositionals: true });
if (!values.data || positionals.some((name) => !SUITES.includes(name))) {
  console.error(`Usage: npm run bench -- --data DIR [${SUITES.join('] [')}]`);
  console.error('docs/performance.md says what DIR must hold and where to get it.');
  process.exit(2);
}

const scratch = mkdtempSync(join(tmpdir(), 'sheaf-bench-'));
writeFileSync(join(scratch, '.gitconfig'), '[user]\nname = Bench\nemail = bench@example.com\n[gc]\nauto = 0\n');
// The extra certificates add tens of milliseconds to every Node start, which would flatter each ratio.
for (const name of Object.keys(process.env))
  if (/^(NODE_EXTRA_CA_CERTS|XDG_|SHEAF_)/.test(name) || AGENT_VARIABLES.test(name)) delete process.env[name];
Object.assign(process.env, { HOME: scratch, USERPROFILE: scratch, SHEAF_CACHE_DIR: join(scratch, 'cache') });

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
try {
  for (const name of positionals.length > 0 ? positionals : SUITES) {
    console.log(`\n${name}`);
    await (await import(`./suites/${name}.js`)).default({ data: resolve(values.data), scratch });
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
