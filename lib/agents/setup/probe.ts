import { spawn } from 'node:child_process';
import { homedir } from 'node:os';
import { createInterface } from 'node:readline';
import { oneLine, shorten } from '../../base/strings.ts';
import { hookFailures } from '../hooks/log.ts';
import type { ServerEntry, Shell } from './entries.ts';

const DEADLINE_SECONDS = 15;

interface Dialogue<Result> {
  start(send: (message: object) => void): void;
  /** A result ends the dialogue. */
  hear(message: Record<string, unknown>, send: (message: object) => void): Result | undefined;
  /** The result if the program ends well by itself. */
  atExit?: Result;
}

/** Talks to a program in lines of JSON, and never waits beyond the deadline. */
function talk<Result>({ command, args, env }: ServerEntry, dialogue: Dialogue<Result>, shell = false): Promise<Result> {
  const child = spawn(command, args, { cwd: homedir(), env: { ...process.env, ...env }, shell, windowsHide: true });
  const send = (message: object): void => void child.stdin.write(`${JSON.stringify(message)}\n`);
  let timer: NodeJS.Timeout;
  let complaint = '';
  return new Promise<Result>((resolve, reject) => {
    timer = setTimeout(() => {
      child.kill('SIGKILL');
      reject(new Error(`it did not answer within ${DEADLINE_SECONDS} seconds`));
    }, DEADLINE_SECONDS * 1000);
    child.stdin.on('error', () => {});
    child.stderr.on('data', (chunk) => {
      complaint = (complaint + chunk).slice(0, 4000);
    });
    child.on('error', reject).on('close', (code) => {
      if (code === 0 && dialogue.atExit !== undefined) return resolve(dialogue.atExit);
      const said = shorten(oneLine(/^\w*error\b.*/im.exec(complaint)?.[0] ?? complaint), 300).replace(/\.$/, '');
      reject(new Error(`it ended with code ${code}${said && ` (${said})`}`));
    });
    createInterface({ input: child.stdout }).on('line', (line) => {
      try {
        const result = line.trim() ? dialogue.hear(JSON.parse(line), send) : undefined;
        if (result !== undefined) resolve(result);
      } catch (error) {
        reject(error instanceof SyntaxError ? new Error('it printed something other than JSON') : error);
      }
    });
    dialogue.start(send);
  }).finally(() => {
    clearTimeout(timer);
    child.kill();
    for (const stream of [child.stdin, child.stdout, child.stderr]) stream.destroy();
    child.unref();
  });
}

/** Starts a server, shakes hands, and returns how many tools it lists. */
export function probeServer(entry: ServerEntry): Promise<number> {
  const params = {
    protocolVersion: '2025-06-18',
    capabilities: {},
    clientInfo: { name: 'sheaf-doctor', version: '1' },
  };
  return talk<number>(entry, {
    start: (send) => send({ jsonrpc: '2.0', id: 1, method: 'initialize', params }),
    hear({ id, error, result }, send) {
      if (error) throw new Error(`it answered ${JSON.stringify(error)}`);
      if (id === 1) {
        send({ jsonrpc: '2.0', method: 'notifications/initialized' });
        send({ jsonrpc: '2.0', id: 2, method: 'tools/list' });
      }
      if (id !== 2) return undefined;
      const count = (result as { tools?: unknown[] } | undefined)?.tools?.length;
      if (!count) throw new Error('it lists no tools');
      return count;
    },
  });
}

/** Runs a prompt hook, which unlike the others starts no sync. A hook always exits 0, so its log has the verdict. */
export async function probeHook(line: string, shell: Shell): Promise<void> {
  const logged = JSON.stringify(hookFailures());
  const isPowerShell = shell === 'powershell';
  const program = isPowerShell
    ? { command: 'powershell.exe', args: ['-NoProfile', '-Command', line] }
    : { command: line, args: [] };
  const payload = { cwd: homedir(), prompt: 'sheafdoctorprobe' };
  await talk(program, { start: (send) => send(payload), hear: () => undefined, atExit: true }, !isPowerShell);
  const failures = hookFailures();
  if (JSON.stringify(failures) !== logged) throw new Error(failures.at(-1)?.cause.replace(/\.$/, ''));
}
