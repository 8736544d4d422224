import { expect, test } from 'vitest';
import { note } from '../../support/agents.ts';
import { ran } from '../../support/traces.ts';
import { folderWith, open, writeFiles } from '../../support/vaults.ts';

let count = 0;
/** Conversations as another machine left them: notes, and nothing in the cache. */
const talks = (lines, properties = {}) =>
  Object.fromEntries(
    lines.map((line) => [
      `sessions/talk-${100 + count++}.md`,
      note({ type: 'session', project: 'shop', ...properties }, `## Failed commands\n\n- ${line}`),
    ]),
  );
const thrice = (line) => [line, line, line];
const CURE = ': passed after running `docker compose up -d db`';
const FIXED = ['`npm test`', '`cd app && CI=1 npm test 2>&1 | tail -20`', '`npm test -- --bail`'].map(
  (one) => one + CURE,
);

async function applied(files) {
  const vault = await open(folderWith(files));
  const { proposals, paths } = await vault.tidy({ apply: true });
  return { vault, proposals, paths, shown: paths[0] && (await vault.review.show(paths[0])) };
}

test('like failures become a held note that cites them, and an ordinary one once approved', async () => {
  const files = talks(FIXED);
  const { vault, proposals, paths } = await applied({ ...files, ...talks(thrice(`\`make seed\`${CURE}`)) });
  expect(proposals).toMatchObject([{ kind: 'precedent', paths: Object.keys(files) }, { kind: 'precedent' }]);
  expect((await vault.tidy()).proposals).toEqual([]);
  await vault.review.approve(paths);
  const { frontmatter, body } = await vault.show('When npm test fails');
  expect(frontmatter).toMatchObject({ type: 'precedent', project: 'shop', confidence: 0.7, publish: false });
  expect(frontmatter.learned_in).toHaveLength(3);
  expect(body).toBe(
    '`npm test` failed in 3 conversations.\n\n- Passed after running `docker compose up -d db` (3 times)\n',
  );
  expect((await vault.context('npm test fails')).notes[0].path).toBe(paths[0]);
  writeFiles(vault.path, talks(FIXED));
  expect((await vault.tidy()).proposals).toEqual([]);
});

test.each([
  ['reject', (vault, path) => vault.review.reject(path)],
  ['merge', (vault, path) => vault.review.merge(path, 'Testing')],
])('after a %s it is not proposed again, however it recurs', async (_, decide) => {
  const { vault, paths } = await applied({ ...talks(FIXED), 'Testing.md': 'How we test.\n' });
  await decide(vault, paths[0]);
  writeFiles(vault.path, talks(thrice('`npm test login`: passed after editing `db.ts`')));
  expect((await vault.tidy()).proposals).toEqual([]);
});

test('one cure for unlike failures is a precedent, as private as any of its sources', async () => {
  const files = {
    ...talks([`\`make e2e\`${CURE}`, `\`pytest\`${CURE}`]),
    ...talks(FIXED.slice(0, 1), { private: true }),
  };
  const { shown } = await applied(files);
  expect(shown.title).toBe('What docker compose up -d db cures');
  expect(shown.text).toMatch(/private: true[\s\S]*Cured `pytest`/);
});

test.each([
  ['two conversations', talks(FIXED.slice(1))],
  ['one conversation', talks([FIXED.join('\n- ')])],
  ['other projects', { ...talks(FIXED.slice(1)), ...talks(FIXED.slice(0, 1), { project: 'bank' }) }],
  ['unlike commands', talks(['`npm run build`', '`npm run lint`', '`npm run e2e`'])],
  ['searches that found nothing', talks(thrice('`grep -r needle src`'))],
  ['hidden lines', talks(thrice('<private>`make secret`</private>'))],
])('%s make none', async (_, files) => {
  expect((await (await open(folderWith(files))).tidy()).proposals).toEqual([]);
});

test.each([
  ['success', 0.7],
  ['partial', 0.4],
  ['failure', 0.3],
  [undefined, 0.2],
])('with the outcome %s, its confidence is %d', async (outcome, confidence) => {
  const { shown } = await applied(talks(thrice('`make`'), outcome && { outcome }));
  expect(shown.text).toContain(`confidence: ${confidence}\n`);
});

test('traces recur by a failing step, or by an intent that fails', async () => {
  const vault = await open(folderWith());
  for (const order of [17, 204, 3981]) {
    const steps = [{ name: 'charge_card', arguments: { order }, error: 'declined' }, ran('true')];
    await vault.session.record({ intent: `Bill order ${order}`, steps, outcome: 'failure' });
    await vault.session.record({ intent: `Export the ledger for week ${order}`, outcome: 'failure' });
    await vault.session.record({ id: `job-${order}`, source: 'cron', steps: [ran('true')], outcome: 'failure' });
  }
  expect((await vault.tidy()).proposals.map(({ reason }) => reason)).toEqual([
    expect.stringMatching(/^`charge_card {"order":\d+}` failed in 3 conversations/),
    expect.stringMatching(/^"Export the ledger for week \d+" ended in failure in 3 conversations/),
  ]);
});
