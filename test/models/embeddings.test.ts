import { afterEach, expect, test, vi } from 'vitest';
import { retryAfterMs } from '../../lib/models/embeddings/http.ts';
import { pack, VectorSet } from '../../lib/models/embeddings/vectors.ts';
import { userConfig } from '../../lib/store/settings/configure.ts';
import { isLoopback } from '../../lib/store/system/endpoints.ts';
import { sheaf } from '../support/cli.ts';
import { startProvider, vectorOf } from '../support/embedding-server.ts';
import { folderWith, found, open, writeFiles } from '../support/vaults.ts';

vi.mock('@huggingface/transformers', () => ({
  pipeline: async () => async (texts) => ({ tolist: () => texts.map(vectorOf) }),
}));
afterEach(() => vi.useRealTimers().unstubAllEnvs());

const NOTES = {
  ...Object.fromEntries(Array.from({ length: 40 }, (_, n) => [`Filler ${n}.md`, `Minutes of meeting ${n}.\n`])),
  'Garage.md': `# Rent\n\n${'Paid monthly by transfer. '.repeat(60)}\n\n# Repairs\n\nThe car needs new tyres.\n`,
};
const DIARY = { 'Diary.md': '---\nprivate: true\n---\nSaw the doctor.\n' };

async function setUp(settings = {}, files = {}) {
  const server = await startProvider();
  vi.stubEnv('SHEAF_CONFIG_DIR', folderWith());
  const all = { provider: 'ollama', url: server.url + (settings.provider === 'openai' ? '/v1' : ''), ...settings };
  userConfig(Object.fromEntries(Object.entries(all).map(([key, value]) => [`embeddings.${key}`, value])));
  const [warnings, progress] = [[], []];
  const vault = await open(folderWith({ ...NOTES, ...files }), {
    watch: false,
    onWarning: (warning) => warnings.push(warning),
    onProgress: (task, done) => task === 'Embedding' && progress.push(done),
  });
  return { server, vault, warnings, progress };
}

test.each(['ollama', 'openai', 'local'])('%s finds a passage that shares no word, and no other', async (provider) => {
  const { vault, progress } = await setUp({ provider });
  const { embeddings } = await vault.index();
  expect(progress).toEqual([32, embeddings.total]);
  const { hits } = await vault.search('automobile');
  expect(hits).toMatchObject([{ path: 'Garage.md', heading: expect.stringContaining('Repairs') }]);
  expect(await found(vault, 'automobile -tyres')).toEqual([]);
  expect(JSON.stringify(await vault.context('automobile'))).toContain('Garage');
  expect(JSON.stringify(await vault.context('volcano eruptions'))).not.toMatch(/Garage|Filler/);
});

test('a passage is sent once, by a search if it is new, and dropped a month after its last use', async () => {
  const { vault, server } = await setUp();
  await vault.index();
  server.requests.length = 0;
  const write = async (text) =>
    writeFiles(vault.path, { 'Kitchen.md': text }) && (await vault.index()).embeddings.added;
  writeFiles(vault.path, { 'Kitchen.md': 'Bake bread.\n' });
  expect(await found(vault, 'loaf')).toEqual(['Kitchen.md']);
  expect(server.sent()).toEqual(['loaf', 'Kitchen\nBake bread.']);
  expect([await write('Bake bread.\n'), await write('Soup.\n'), await write('Bake bread.\n')]).toEqual([0, 1, 0]);
  vi.setSystemTime(Date.now() + 31 * 86_400_000);
  await vault.index();
  expect(await write('Soup.\n')).toBe(1);
});

test.each([
  ['a local model', 'plain', {}, true],
  ['a cloud model', 'big:1b-cloud', {}, false],
  ['a renamed cloud model', 'plain', { remote_host: 'elsewhere' }, false],
])('what %s is given', async (_, model, shown, seesPrivate) => {
  const token = `ghp_${'aB3dE6gH9jK2'.repeat(3)}`;
  const secrets = `# Keys %%hush%%\n\nOpen <!-- hush --> <private>hush</private> ${token}\n`;
  const { vault, server } = await setUp({ model }, { ...DIARY, 'Keys.md': secrets });
  server.shown = shown;
  await vault.index();
  await vault.search(`physician <private>hush</private> ${token}`);
  await vault.context(`physician <private>so hush now</private> ${token}`);
  expect(server.sent().join()).toContain('Open');
  expect(server.sent().join()).not.toMatch(/hush|ghp_/);
  expect(server.sent().join().includes('doctor')).toBe(seesPrivate);
});

test('index retries, keeps what it has when it must stop, and goes on from there', async () => {
  const { vault, server } = await setUp();
  const limited = (seconds) => ({ status: 429, headers: { 'retry-after': seconds } });
  server.faults.push({ status: 500 }, limited('0'), undefined, limited('3600'));
  expect(await sheaf(['index', '--vault', vault.path])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('32 new'),
    stderr: expect.stringContaining('429'),
  });
  const { added, total } = (await vault.index()).embeddings;
  expect(total - added).toBe(32);
  expect(retryAfterMs('2')).toBe(2000);
  expect(retryAfterMs(new Date(5000).toUTCString(), 1000)).toBe(4000);
});

test.each([
  [{ model: 'absent' }, [], /ollama pull absent/],
  [{}, [undefined, 'narrow'], /2 dimensions after giving 4/],
  [{ provider: 'openai' }, ['short'], /one vector for each/],
  [{ keyEnv: 'UNSET_KEY' }, [], /UNSET_KEY holds no key/],
  [{ provider: 'openai', keyEnv: 'MY_KEY' }, [{ status: 401 }], /refused Bearer \[key\]/],
  [{ keyEnv: 'MY_KEY' }, [{ status: 307, headers: { location: '/moved' } }], /redirects/],
])('index names the cause: %j %j', async (settings, faults, cause) => {
  vi.stubEnv('MY_KEY', 'sesame');
  const { vault, server } = await setUp(settings);
  server.faults.push(...faults);
  expect((await vault.index()).warnings).toEqual([expect.stringMatching(cause)]);
  expect(server.requests).toHaveLength(faults.length);
});

test.each(['hang', 'narrow', { status: 500 }])('after %j a search uses words, warns once and pauses', async (fault) => {
  const { vault, server, warnings } = await setUp();
  await vault.index();
  server.requests.length = 0;
  server.faults.push(fault);
  expect(await found(vault, 'tyres')).toEqual(['Garage.md']);
  expect(await found(vault, 'automobile')).toEqual([]);
  expect(warnings).toEqual([expect.stringContaining('without embeddings')]);
  expect(server.requests).toHaveLength(1);
  vi.setSystemTime(Date.now() + 61_000);
  expect(await found(vault, 'automobile')).toEqual(['Garage.md']);
});

test('only this machine is loopback', () => {
  const urls = (hosts) => hosts.map((host) => `http://${host}/v1`);
  expect(urls(['localhost:80', '127.1', '[::1]', '[::ffff:127.0.0.1]']).every(isLoopback)).toBe(true);
  expect(urls(['127.0.0.1.example', 'localhost@a.example', '192.0.2.1', '']).some(isLoopback)).toBe(false);
});

test('the one-bit pass keeps the nearest of the rows that it is given', () => {
  const vector = (row) => Array.from({ length: 130 }, (_, k) => Math.sin(row * 131.7 + k * k * (row + 1.3)));
  const set = new VectorSet(130);
  const rows = Int32Array.from({ length: 3000 }, (_, row) => set.add(pack(vector(row))));
  const query = pack(vector(2999));
  expect(set.nearest(query, rows, 3)[0]).toEqual({ row: 2999, similarity: expect.closeTo(1) });
  expect(set.nearest(query, rows.slice(0, -1), 3).map(({ row }) => row)).not.toContain(2999);
});
