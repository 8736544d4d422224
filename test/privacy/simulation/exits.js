import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import yauzl from 'yauzl';
import { ROUTES } from '../../../cli/http/api.ts';
import { createApp } from '../../../cli/http/app.ts';
import { briefing } from '../../../lib/agents/hooks/briefing.ts';
import { callerFor, jsonSchemaOf, runTool, toolsFor } from '../../../lib/api/tools/table.ts';
import { vaultOf } from '../../../lib/api/vault.ts';
import { issueToken } from '../../../lib/store/tokens.ts';
import { inputsFor } from './inputs.js';
import { REACH } from './markers.js';
import { TOPIC } from './notes.js';

// Each function yields what some exit gave: { exit, reach, output }, with the `input` that it may echo.

const CALLS = 2;
const said = (promise) => promise.then(JSON.stringify, (error) => JSON.stringify({ error, message: error.message }));

export const TOOLS = toolsFor({});
export const TOKEN_ROUTES = ROUTES.filter(({ role }) => role !== 'maintainer');

export async function* tools({ store, dice, pools }) {
  const caller = callerFor(store, 'bot', store.root);
  for (const tool of TOOLS) {
    for (let call = 0; call < CALLS; call++) {
      const input = inputsFor(jsonSchemaOf(tool.input), dice, pools);
      const result = await runTool(tool, caller, input);
      yield { exit: tool.name, reach: REACH.agent, input, output: JSON.stringify(result), worked: !result.isError };
    }
  }
}

export async function* routes({ store, dice, pools }) {
  const app = createApp(store, { token: 'owner', rate: 10_000, stopping: AbortSignal.abort() });
  const projects = dice.chance(0.3) ? ['north', ''] : undefined;
  const { token } = issueToken(store, { name: 'guest', role: 'contributor', projects });
  const headers = { host: 'localhost', authorization: `Bearer ${token}` };
  for (const { method, path, input: schema } of TOKEN_ROUTES) {
    // The tools have had their turn, and reading shows more than writing.
    const calls = method === 'get' ? CALLS : 1;
    for (let call = 0; call < calls; call++) {
      const input = inputsFor(jsonSchemaOf(schema), dice, pools);
      const address = `/v1${path.replace('{note}', () => encodeURIComponent(input.note))}`;
      const response = await (method === 'get'
        ? app.request(`${address}?${new URLSearchParams(input)}`, { headers })
        : app.request(address, { method: method.toUpperCase(), headers, body: JSON.stringify(input) }));
      yield {
        exit: `${method} ${path}`,
        reach: REACH.agent,
        input,
        output: await response.text(),
        worked: response.ok,
      };
    }
  }
}

function methodsOf(object, prefix = '') {
  return Object.entries(object).flatMap(([name, value]) => {
    if (typeof value === 'object') return methodsOf(value, `${name}.`);
    return typeof value === 'function' && name !== 'close' ? [[prefix + name, value]] : [];
  });
}

/** What the command line gives an agent: every method of the library, and the warnings on the way. */
export async function* methods({ agentStore, warnings, dice, pools, scratch, hasGit }) {
  const note = () => dice.pick(pools.names);
  const at = () => dice.pick(pools.revisions);
  const argumentsOf = {
    // Without its last letter, a word is searched as its nearest.
    search: () => [
      dice.pick(pools.words).slice(0, dice.chance(0.5) ? -1 : undefined),
      { all: true, limit: 50, at: dice.chance(0.5) ? at() : undefined },
    ],
    show: () => [note(), { at: dice.chance(0.5) ? at() : undefined, passage: dice.pick([undefined, undefined, 1, 2]) }],
    context: () => [`${TOPIC} log`, { budget: 5000, depth: 'full' }],
    ask: () => [`${TOPIC} log`],
    graph: () => [{ view: dice.pick(['entities', 'facts', 'all']) }],
    diff: () => [at()],
    'session.search': () => [`${TOPIC} refused`],
    'session.diff': () => ['Talk', { with: dice.pick(['open-run', 'hidden-run']) }],
    'session.record': () => [
      { id: 'hidden-run', intent: `${TOPIC} log`, notes: [note(), note()], parent: 'hidden-run', outcome: 'success' },
    ],
    move: () => [note(), 'moved/'],
    build: () => [{ out: join(scratch, 'by-agent') }],
  };
  for (const [name, method] of methodsOf(vaultOf(agentStore))) {
    // It starts git several times, even where there is no repository.
    if (name === 'doctor' && !hasGit) continue;
    const takesNote = /^(?:links|history|retract|archive|pin|session\.show|review\.show)$/.test(name);
    const input = argumentsOf[name]?.() ?? (takesNote && dice.chance(0.8) ? [note()] : []);
    const output = await said(method(...input));
    yield { exit: `vault.${name}`, reach: REACH.agent, input, output: output + warnings.splice(0).join('\n') };
  }
}

export async function* hooks({ store }) {
  yield { exit: 'briefing', reach: REACH.agent, output: JSON.stringify(await briefing(store, undefined)) };
}

async function unzipped(base64) {
  const zip = await yauzl.fromBufferPromise(Buffer.from(base64, 'base64'));
  let text = '';
  for await (const entry of zip.eachEntry()) {
    text += `${entry.fileName}\n`;
    for await (const chunk of await zip.openReadStreamPromise(entry)) text += chunk;
  }
  return text;
}

export async function* exports({ store, dice }) {
  const format = dice.pick(['jsonl', 'jsonld', 'csv', 'zip']);
  const { content } = await vaultOf(store).export({ format });
  const inBase64 = (content.match(/(?<="base64":")[^"]+/g) ?? []).map((bytes) => Buffer.from(bytes, 'base64'));
  const output = format === 'zip' ? await unzipped(content) : content + inBase64.join('\n');
  yield { exit: `export ${format}`, reach: REACH.export, output };
}

export async function* build({ store, dice, scratch }) {
  const out = join(scratch, 'public');
  await vaultOf(store).build({ out, site: dice.chance(0.5), singleFile: dice.chance(0.3), llmsFull: true });
  const files = readdirSync(out, { recursive: true }).filter((name) => /\.(?:json|txt|html)$/.test(name));
  const output = files.map((name) => `${name}\n${readFileSync(join(out, name), 'utf8')}`).join('\n');
  yield { exit: 'build', reach: REACH.public, output };
}
