import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { text as textOf } from 'node:stream/consumers';
import { initVault } from '../../lib/api/sheaf.ts';
import { BINARY, sheaf } from './cli.ts';
import { folderWith } from './vaults.ts';

export const OWNER = 'owner-token';
const ignore = () => {};

/** Runs the built server on a new vault with these files. The caller stops it. */
export async function serverWith(files, args = []) {
  const { path } = await initVault(folderWith(files));
  const child = spawn(process.execPath, [BINARY, 'serve', '--vault', path, '--port', '0', '--json', ...args], {
    cwd: process.env.TEST_SANDBOX,
    env: { ...process.env, SHEAF_TOKEN: OWNER },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const { url, link } = JSON.parse((await once(child.stdout, 'data'))[0]);

  /** Sends a line such as `GET /v1/notes`. Not with fetch, which cannot set Host. */
  const clientFor =
    (token) =>
    async (line, body = undefined, headers = {}) => {
      const [, method, target] = /^(\w+) (.*)$/.exec(line);
      const authorization = token ? { authorization: `Bearer ${token}` } : {};
      const sent = request(url + target, { method, headers: { ...authorization, ...headers } });
      // A refused body may still be on its way when the server hangs up.
      sent.on('socket', (socket) => socket.off('error', ignore).on('error', ignore));
      sent.on('error', ignore).end(typeof body === 'object' ? JSON.stringify(body) : body);
      const [response] = await once(sent, 'response');
      const text = await textOf(response);
      const json = /json/.test(response.headers['content-type']) ? JSON.parse(text) : undefined;
      return { status: response.statusCode, headers: response.headers, text, json };
    };
  return {
    path,
    url,
    link,
    ask: clientFor(OWNER),
    anonymous: clientFor(),
    async issue(name, role, ...projects) {
      const scope = projects.flatMap((project) => ['--project', project]);
      const { token } = (await sheaf(['token', 'add', name, '--role', role, ...scope, '--vault', path, '--json'])).json;
      return { token, ask: clientFor(token) };
    },
    /** Gives the exit code. */
    async stop() {
      child.kill('SIGTERM');
      return (await exited)[0];
    },
  };
}
