import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const BINARY = fileURLToPath(new URL('../../dist/sheaf.cjs', import.meta.url));

/** Runs the built binary. `json` is its parsed stdout when `--json` was given. */
export function sheaf(args, { cwd = process.env.TEST_SANDBOX, input = '', env = {} } = {}) {
  const child = spawn(process.execPath, [BINARY, ...args], { cwd, env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  child.stdin.on('error', () => {}).end(input);
  const finished = new Promise((resolve) => child.on('close', resolve)).then((code) => ({
    ...output,
    code,
    json: args.includes('--json') && output.stdout ? JSON.parse(output.stdout) : undefined,
  }));
  return Object.assign(finished, { child });
}
