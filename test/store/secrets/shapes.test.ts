import { lintSource } from '@secretlint/core';
import { creator, rules } from '@secretlint/secretlint-rule-preset-recommend';
import { expect, test, vi } from 'vitest';
import { findCredentials } from '../../../lib/store/secrets/credentials.ts';
import { stripSecrets } from '../../../lib/store/secrets/strip.ts';
import { DIGITS, HEX, LOWER, madeUp, UPPER } from '../../support/credentials.ts';

const random = madeUp('shapes');
const each = (prefixes, rest) => prefixes.split(' ').map((prefix) => prefix + rest);
const pem = (kind, body) => ['BEGIN', 'END'].map((edge) => `-----${edge} ${kind} KEY-----`).join(body);
const KEY_LINES = `\nMI${random(62)}\n${random(64)}\n${random(64)}\n`;

/** For each of secretlint's rules, secrets that it reports: alone, or with the text before and after. */
const SAMPLES = {
  '1password': [`ops_${btoa(JSON.stringify({ secretKey: random(120) }))}`],
  anthropic: [`sk-ant-api03-${random(93)}AA`],
  aws: [
    ...each('AKIA ASIA AGPA AIDA AROA AIPA ANPA ANVA A3TX', random(16, UPPER + DIGITS)),
    ['AWS_SECRET_ACCESS_KEY=', random(40), ''],
  ],
  basicauth: [['https://ada:', random(12), '@shop.test']],
  'database-connection-string': each('mongodb+srv mysql postgresql', '://ada:').map((start) => [
    start,
    random(12),
    '@db.test/shop',
  ]),
  databricks: [`dapi${random(32, HEX)}`, `dapi${random(32, HEX)}-2`],
  docker: each('dckr_pat_', random(27)),
  figma: each('figd_', random(40)),
  github: [...each('ghp_ gho_ ghu_ ghs_ ghr_', random(36)), ...each('github_pat_', random(82))],
  gitlab: each('glpat-', random(20)),
  grafana: [`glc_${random(60)}==`, `glsa_${random(32)}_${random(8, HEX)}`],
  groq: each('gsk_', random(52)),
  'hashicorp-vault': [...each('hvs. hvr.', random(95)), ...each('hvb.', random(140))],
  huggingface: each('hf_', random(34, LOWER + UPPER)),
  linear: each('lin_api_', random(40)),
  notion: each('ntn_', random(11, DIGITS) + random(35)),
  npm: each('npm_', random(36)),
  openai: [
    ...each('sk-proj- sk-svcacct- sk-admin-', random(74) + btoa('OpenAI') + random(74)),
    ...each('sk-', random(20) + btoa('OpenAI') + random(20)),
  ],
  privatekey: ['PRIVATE', 'RSA PRIVATE', 'EC PRIVATE'].map((kind) => pem(kind, KEY_LINES)),
  sendgrid: [`SG.${random(22)}.${random(43)}`],
  shopify: each('shppa_ shpca_ shpat_ shpss_', random(32, HEX)),
  slack: [
    ...each('xoxb- xoxp- xapp- xoxa- xoxo- xoxr-', `${random(12, DIGITS)}-${random(24)}`),
    ['https://hooks.slack.com/services/', `T${random(8)}/B${random(8)}/${random(24)}`, ''],
  ],
  vercel: each('vcp_ vci_ vca_ vcr_ vck_', random(40)),
};
// The first reads key files from the disk, whose PEM block is a sample above. The second finds nothing.
const WITHOUT_SAMPLES = ['gcp', 'filter-comments'];
const idOf = (name) => `@secretlint/secretlint-rule-${name}`;

test("every rule of secretlint's preset has samples", () => {
  expect(rules.map(({ meta }) => meta.id).sort()).toEqual(
    [...Object.keys(SAMPLES), ...WITHOUT_SAMPLES].map(idOf).sort(),
  );
});

test.each(Object.entries(SAMPLES))('what secretlint reports as %s is cut whole', async (name, samples) => {
  const aws = { id: idOf('aws'), options: { enableIDScanRule: true } };
  const config = { rules: [{ id: creator.meta.id, rule: creator, rules: [aws] }] };
  for (const sample of samples) {
    const [before, secret, after] = Array.isArray(sample) ? sample : ['', sample, ''];
    const content = `Use ${before}${secret}${after} here`;
    const source = { content, filePath: 'note.md', ext: '.md', contentType: 'text' };
    const { messages } = await lintSource({ source, options: { config } });
    expect(
      messages.map(({ ruleId }) => ruleId),
      content,
    ).toContain(idOf(name));
    // A process searches in another way once it has read enough.
    vi.resetModules();
    const fresh = await import('../../../lib/store/secrets/credentials.ts');
    for (const text of [content, content + ' and so on'.repeat(4000)])
      expect(fresh.findCredentials(text).map(({ start, end }) => text.slice(start, end))).toEqual([secret]);
  }
});

test.each([
  ['AWS access key', each('ABIA ACCA', random(16, UPPER))],
  ['age key', each('AGE-SECRET-KEY-1', random(58, UPPER))],
  ['API token', each('sheaf_ r8_ dop_v1_ sbp_ pypi-AgE xai-', random(48))],
  ['Cloudflare token', each('cfk_ cfut_ cfat_', random(40) + random(8, HEX))],
  ['GitHub token', each('ghs_', `123_${random(20)}.${random(40)}.${random(40)}`)],
  ['GitLab token', each('glrt- gldt- glptt-', random(20))],
  ['Google key', each('AIza GOCSPX- ya29.', random(35))],
  ['JSON web token', [`eyJ${random(20)}.eyJ${random(30)}.${random(43)}`]],
  ['OpenAI key', each('sk-or-v1-', random(64, HEX))],
  [
    'private key',
    [pem('PRIVATE', KEY_LINES.replaceAll('\n', '\\n')), pem('RSA PRIVATE', `\nProc-Type: 4,ENCRYPTED\n${KEY_LINES}`)],
  ],
  ['private key', [pem('PRIVATE', KEY_LINES).split('\n-----END')[0]]],
  ['Slack token', each('xoxe- xoxs-', `1-${random(30)}`)],
  ['Stripe key', each('sk_live_ sk_test_ rk_live_ rk_test_ whsec_', random(24))],
  ['Tailscale key', each('tskey-auth-', `${random(12)}-${random(32)}`)],
])('redacts a %s', (kind, secrets) => {
  for (const secret of secrets) expect(stripSecrets(`Use ${secret}. Then`)).toBe(`Use [REDACTED ${kind}]. Then`);
});

test('a shape counts after an escaped line end, but not inside a word', () => {
  expect(stripSecrets(`"one\\nghp_${random(36)}"`)).toBe('"one\\n[REDACTED GitHub token]"');
  expect(findCredentials(`task-${random(32, HEX)}`)).toEqual([]);
});

test('code that only names the header and the footer of a key is left alone', () => {
  expect(findCredentials(pem('PRIVATE', '";\nconst footerOfTheKey = "'))).toEqual([]);
});
