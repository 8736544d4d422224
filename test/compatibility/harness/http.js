import { once } from 'node:events';
import { jsonOrText, start } from './cli.js';
import { atEnd, calledBy, keep } from './stage.js';

export const OWNER = 'made-up-owner-token';
const KEPT_HEADERS = ['etag', 'www-authenticate'];

/** Starts `sheaf serve` on loopback, and gives what it printed. `stop` gives its exit code. */
export async function serve() {
  const child = start(['serve', '--port', '0', '--json'], { env: { SHEAF_TOKEN: OWNER } });
  const exited = once(child, 'exit').then(([exit]) => exit);
  const stop = () => {
    child.kill('SIGTERM');
    return exited;
  };
  atEnd(stop);
  const [output] = await Promise.race([once(child.stdout, 'data'), exited.then(() => [''])]);
  const { json: printed } = jsonOrText(String(output));
  if (!printed?.url) throw new Error(`sheaf serve printed no url: ${output}`);
  return { printed, stop };
}

/** Sends a line such as `get /v1/notes/{note}`. Fields fill the path first, then the query or the body. */
export function send(url, line, fields = {}, { token = OWNER, headers = {} } = {}) {
  const [method, template] = line.split(' ');
  const path = template.replace(/\{(\w+)\}/, (_, key) => encodeURIComponent(fields[key]));
  const rest = Object.fromEntries(Object.entries(fields).filter(([key]) => !template.includes(`{${key}}`)));
  const hasBody = method === 'post' || method === 'patch';
  return fetch(hasBody ? url + path : `${url}${path}?${new URLSearchParams(rest)}`, {
    method: method.toUpperCase(),
    headers: { ...(token && { authorization: `Bearer ${token}` }), 'content-type': 'application/json', ...headers },
    body: hasBody ? JSON.stringify(rest) : undefined,
  });
}

/** Gives a function that calls a route, keeps the status and the reply, and gives the reply. */
export function routesAt(url) {
  return async (name, fields, { read = async (response) => jsonOrText(await response.text()), ...options } = {}) => {
    const response = await send(url, calledBy(name), fields, options);
    const outcome = {
      httpStatus: response.status,
      mimeType: response.headers.get('content-type')?.split(';')[0],
      headers: Object.fromEntries([...response.headers].filter(([header]) => KEPT_HEADERS.includes(header))),
      ...(await read(response)),
    };
    keep(`route ${name}`, outcome);
    return outcome.json;
  };
}
