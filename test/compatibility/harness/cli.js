import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { binary, calledBy, keep, sandbox, vaultFolder } from './stage.js';

export function start(args, { cwd = sandbox, env = {} } = {}) {
  return spawn(process.execPath, [binary, ...args], {
    cwd,
    env: { ...process.env, SHEAF_VAULT: vaultFolder, ...env },
    stdio: ['pipe', 'pipe', 'ignore'],
  });
}

export function jsonOrText(output) {
  try {
    return { json: JSON.parse(output) };
  } catch {
    return output ? { text: output } : {};
  }
}

/** Runs a command without keeping its outcome. */
export async function run(args, { input = '', ...options } = {}) {
  const child = start(args, options);
  child.stdin.on('error', () => {}).end(input);
  const [output, [exit]] = await Promise.all([text(child.stdout), once(child, 'close')]);
  return { exit, ...jsonOrText(output) };
}

/** Runs `sheaf NAME ARGS --json`, keeps the exit code and the output, and gives the output. */
export async function sheaf(name, args = [], { json = true, ...options } = {}) {
  const outcome = await run([...calledBy(name).split(' '), ...args, ...(json ? ['--json'] : [])], options);
  keep(`sheaf ${name}`, outcome);
  return outcome.json;
}
