import type { Range } from '../note/ranges.ts';

export interface Credential extends Range {
  kind: string;
}

// A pattern with a group marks only that group as the secret.
const SHAPES: [kind: string, pattern: RegExp][] = [
  [
    'private key',
    /-----BEGIN [A-Z ]*PRIVATE KEY[A-Z ]*-----(?:(?:(?!-----BEGIN)[\s\S]){20,}?-----END [A-Z ]*-----|(?:(?:\s|\\n)+[A-Za-z0-9+/=]{16,})+)/dg,
  ],
  ['AWS access key', /\b(?:AKIA|ASIA|ABIA|ACCA)[A-Z0-9]{16}\b/dg],
  ['GitHub token', /\bgh[pousr]_[A-Za-z0-9]{30,}|\bgithub_pat_\w{40,}/dg],
  ['GitLab token', /\bgl(?:pat|rt|dt|ptt)-[\w-]{20,}/dg],
  ['Anthropic key', /\bsk-ant-[\w-]{20,}/dg],
  ['OpenAI key', /\bsk-(?:(?:proj|svcacct|admin|or-v1)-[\w-]{20,}|[A-Za-z0-9]{32,})/dg],
  ['Stripe key', /\b(?:[sr]k_(?:live|test)|whsec)_[A-Za-z0-9]{16,}/dg],
  ['Slack token', /\b(?:xox[abeoprs]|xapp)-\d[A-Za-z0-9-]{10,}/dg],
  ['webhook', /(?:hooks\.slack\.com\/services|discord(?:app)?\.com\/api\/webhooks)\/([\w/-]{24,})/dg],
  ['Google key', /\bAIza[\w-]{35}|\bGOCSPX-[\w-]{24,}|\bya29\.[\w-]{30,}/dg],
  ['npm token', /\bnpm_[A-Za-z0-9]{36,}/dg],
  [
    'API token',
    /\b(?:hf|sheaf|gsk|r8|dop_v1|shpat|shpss|lin_api|ntn|sbp)_[A-Za-z0-9]{30,}|\b(?:pypi-AgE|hvs\.|xai-)[\w-]{40,}|\bSG\.[\w-]{20,}\.[\w-]{40,}/dg,
  ],
  ['age key', /\bAGE-SECRET-KEY-1[A-Z0-9]{50,}/dg],
  ['JSON web token', /(?<![\w-])eyJ[\w-]{8,}\.eyJ[\w-]{8,}\.[\w-]{10,}/dg],
];

// These shapes are also how documentation shows where a secret goes, so the value itself must look real.
const SETTINGS: [kind: string, pattern: RegExp, looksReal: (value: string) => boolean][] = [
  ['password', /:\/\/[^\s:/@]{0,100}:([^\s/@]{3,200})@[\w[]/dg, (value) => !PLACEHOLDER.test(value)],
  ['bearer token', /\b(?:Bearer|Authorization: *(?:Basic|Token)) +([\w.~+/-]{20,}=*)/dg, looksRandom],
  [
    'secret',
    /(?:api[_-]?key|access[_-]?key|account[_-]?key|secret(?:[_-]?key)?|token|passw(?:or)?d)["']? {0,40}[:=] *["']?([\w!@#%^&*+/=~-]{8,})(?![\w(.[]\w)/dgi,
    looksRandom,
  ],
];

const ALL_PATTERNS = [...SHAPES, ...SETTINGS];
const SHORTEST_CREDENTIAL = 10;

const PLACEHOLDER = /^(?:[<{[$%]|pass(?:word|wd)?$|pwd$|secret$|(.)\1+$)|your|example|redacted|xxxx/i;

function looksRandom(value: string): boolean {
  return /\d/.test(value) && /[a-z]/i.test(value) && !PLACEHOLDER.test(value);
}

/** Finds credentials by their shape. A word such as "password" is not one. */
export function findCredentials(text: string): Credential[] {
  const found: Credential[] = [];
  let taken: Uint8Array | undefined;
  for (const [kind, pattern, looksReal] of text.length < SHORTEST_CREDENTIAL ? [] : ALL_PATTERNS) {
    // Far cheaper than setting up a search for all matches, and nearly all text has none.
    if (text.search(pattern) === -1) continue;
    for (const { indices } of text.matchAll(pattern)) {
      const [start, end] = indices?.[1] ?? indices?.[0] ?? [0, 0];
      taken ??= new Uint8Array(text.length);
      if (taken.subarray(start, end).includes(1) || (looksReal && !looksReal(text.slice(start, end)))) continue;
      taken.fill(1, start, end);
      found.push({ kind, start, end });
    }
  }
  return found;
}
