import { join } from 'node:path';
import { expect, test } from 'vitest';
import { harmlessIn } from '../../../lib/store/secrets/harmless.ts';
import { Store } from '../../../lib/store/store.ts';
import { madeUp } from '../../support/credentials.ts';
import { bareRemote, machineFor } from '../../support/machines.ts';
import { folderWith, open, read, vaultWith, writeFiles } from '../../support/vaults.ts';

const random = madeUp('allow');
const [SAMPLE, REAL] = [random(24), random(24)];
const fingerprintIn = ({ warnings }) => /sheaf allow (\w+)$/m.exec(warnings.join('\n'))?.[1];

test('an allowed match is written and imported as it is, and others are still redacted', async () => {
  const vault = await vaultWith();
  const fingerprint = fingerprintIn(await vault.add({ title: 'First', body: `token: ${SAMPLE}` }));
  expect(await vault.allow(fingerprint)).toMatchObject({ harmless: [fingerprint], committed: true });
  expect((await vault.allow(fingerprint)).harmless).toEqual([fingerprint]);
  expect(read(vault.path, 'sheaf.yaml')).not.toContain(SAMPLE);

  const second = await vault.add({ title: 'Second', body: `API key: ${SAMPLE}\n\npassword: ${REAL}` });
  expect(second).toMatchObject({ committed: true, warnings: [expect.not.stringContaining(fingerprint)] });
  expect(read(vault.path, second.path)).toContain(`API key: ${SAMPLE}\n\npassword: [REDACTED secret]`);

  const source = folderWith({ 'Page.md': `secret=${SAMPLE}\n` });
  expect((await vault.import(join(source, 'Page.md'), { folder: 'in' })).warnings).toEqual([]);
  expect(read(vault.path, 'in/Page.md')).toContain(SAMPLE);

  expect((await vault.allow(fingerprint, false)).harmless).toEqual([]);
  expect(fingerprintIn(await vault.add({ title: 'Third', body: `Now the token: ${SAMPLE}` }))).toBe(fingerprint);
});

test('a file that was held back syncs once its match is allowed', async () => {
  const vault = await machineFor(bareRemote());
  writeFiles(vault.path, { 'Typed.md': `token: ${SAMPLE}\n` });
  const held = await vault.sync();
  expect(held.heldBack).toEqual(['Typed.md']);
  await vault.allow(fingerprintIn(held));
  expect(await vault.sync()).toMatchObject({ heldBack: [], warnings: [] });
});

test('an agent can allow nothing', async () => {
  const agent = await open((await vaultWith()).path, { agent: true });
  const fingerprint = 'f0123456789a';
  await expect(agent.allow(fingerprint)).rejects.toMatchObject({ code: 'forbidden' });
  for (const changes of [{ harmless: [fingerprint] }, { 'harmless.0': fingerprint }, { harmless: null }])
    await expect(agent.config(changes)).rejects.toMatchObject({ code: 'forbidden' });
});

test('a value given in place of a fingerprint is refused, and not repeated', async () => {
  const error = await (await vaultWith()).allow(SAMPLE).catch((thrown) => thrown);
  expect(error).toMatchObject({ code: 'usage', message: expect.not.stringContaining(SAMPLE) });
});

test('broken settings allow nothing', async () => {
  expect(await harmlessIn(new Store(folderWith({ 'sheaf.yaml': 'harmless: [' })))).toEqual(new Set());
});

test('an import keeps a placeholder', async () => {
  const vault = await vaultWith();
  const page = '```sh\ncurl -H "Authorization: Bearer ADMIN_ACCESS_TOKEN_FROM_STEP_2" https://example.com\n```\n';
  await vault.import(join(folderWith({ 'API.md': page }), 'API.md'), { folder: 'in' });
  expect(read(vault.path, 'in/API.md')).toContain(page);
});
