import { anyOf, atLeast } from './patterns.ts';

/** One of the literal `prefixes`, then the pattern `rest`. If `rest` has a group, only the group is the secret. */
export type Shape = [kind: string, prefixes: string[], rest: string];

const ALPHANUMERIC = '[A-Za-z0-9]';
const BASE64 = '[A-Za-z0-9+/=]';
const URL_SAFE = '[\\w-]';

const PEM_HEADER = '[A-Z ]{0,20}PRIVATE KEY[A-Z ]{0,20}-----';
const PEM_FOOTER = '-----END[A-Z ]{0,40}-----';
const PEM_ANYTHING = '(?:(?!-----)[^])*?';
// Code that only names the header and the footer has no line of key between them.
const PEM_HAS_KEY = `(?=${PEM_ANYTHING}${anyOf('[A-Za-z0-9+/]{32}', '\\n[A-Za-z0-9+/]{16}')})`;
const PEM_WHOLE = PEM_HAS_KEY + PEM_ANYTHING + PEM_FOOTER;
const PEM_WITHOUT_FOOTER = `(?:(?:\\s|\\\\[rn]){1,80}${atLeast(16, BASE64)}){1,1000}`;

const JWT_PART = atLeast(8, URL_SAFE);
// Without this, a long run of "eyJ-" would be read again from each of them.
const JWT_STARTS_A_RUN = '(?<![\\w-]eyJ)';

/**
 * The shapes of secretlint's recommended preset, to which a test holds this table, and some that it lacks.
 * Lengths are lower bounds, so that a token is still cut whole when its vendor makes it longer.
 * A prefix must come before any shorter one that it begins with.
 */
export const SHAPES: Shape[] = [
  ['private key', ['-----BEGIN'], PEM_HEADER + anyOf(PEM_WHOLE, PEM_WITHOUT_FOOTER)],
  ['age key', ['AGE-SECRET-KEY-1'], atLeast(50, '[A-Z0-9]')],
  ['JSON web token', ['eyJ'], `${JWT_STARTS_A_RUN}${JWT_PART}\\.eyJ${JWT_PART}\\.${atLeast(10, URL_SAFE)}`],
  ['webhook', ['hooks.slack.com/services/'], `(${atLeast(24, '[\\w/-]')})`],
  ['webhook', ['discord.com/api/webhooks/', 'discordapp.com/api/webhooks/'], `(${atLeast(24, '[\\w/-]')})`],
  ['1Password token', ['ops_ey'], atLeast(100, BASE64)],
  ['Anthropic key', ['sk-ant-'], atLeast(20, URL_SAFE)],
  [
    'AWS access key',
    ['AKIA', 'ASIA', 'ABIA', 'ACCA', 'AGPA', 'AIDA', 'AROA', 'AIPA', 'ANPA', 'ANVA'],
    '[A-Z0-9]{16}\\b',
  ],
  ['AWS access key', ['A3T'], '[A-Z0-9]{17}\\b'],
  ['Cloudflare token', ['cfk_', 'cfut_', 'cfat_'], atLeast(48, ALPHANUMERIC)],
  ['Databricks token', ['dapi'], `${atLeast(32, '[A-Fa-f0-9]')}(?:-\\d)?`],
  ['Docker token', ['dckr_pat_'], atLeast(27, URL_SAFE)],
  ['Figma token', ['figd_'], atLeast(40, URL_SAFE)],
  ['GitHub token', ['ghp_', 'gho_', 'ghu_', 'ghr_'], atLeast(30, ALPHANUMERIC)],
  ['GitHub token', ['ghs_'], anyOf(`\\d{1,20}_${atLeast(30, '[\\w.-]')}(?<!\\.)`, atLeast(30, ALPHANUMERIC))],
  ['GitHub token', ['github_pat_'], atLeast(40, '\\w')],
  ['GitLab token', ['glpat-', 'glrt-', 'gldt-', 'glptt-'], atLeast(20, URL_SAFE)],
  ['Google key', ['AIza'], atLeast(35, URL_SAFE)],
  ['Google key', ['GOCSPX-'], atLeast(24, URL_SAFE)],
  ['Google key', ['ya29.'], atLeast(30, URL_SAFE)],
  ['Grafana token', ['glc_'], atLeast(32, BASE64)],
  ['Grafana token', ['glsa_'], `${ALPHANUMERIC}{32}_${atLeast(8, '[A-Fa-f0-9]')}`],
  ['npm token', ['npm_'], atLeast(36, ALPHANUMERIC)],
  ['OpenAI key', ['sk-proj-', 'sk-svcacct-', 'sk-admin-', 'sk-or-v1-'], atLeast(20, URL_SAFE)],
  ['OpenAI key', ['sk-'], atLeast(32, ALPHANUMERIC)],
  [
    'Slack token',
    ['xoxa-', 'xoxb-', 'xoxe-', 'xoxo-', 'xoxp-', 'xoxr-', 'xoxs-', 'xapp-'],
    `\\d${atLeast(10, '[A-Za-z0-9-]')}`,
  ],
  ['Stripe key', ['sk_live_', 'sk_test_', 'rk_live_', 'rk_test_', 'whsec_'], atLeast(16, ALPHANUMERIC)],
  ['Tailscale key', ['tskey-'], `[a-z]{2,20}-\\w{8,40}-${atLeast(16, '\\w')}`],
  ['Vercel token', ['vcp_', 'vci_', 'vca_', 'vcr_', 'vck_'], atLeast(20, ALPHANUMERIC)],
  // Shopify.
  ['API token', ['shpat_', 'shpss_', 'shppa_', 'shpca_'], atLeast(30, ALPHANUMERIC)],
  // Hugging Face, Sheaf, Groq, Replicate, DigitalOcean, Linear, Notion and Supabase.
  ['API token', ['hf_', 'sheaf_', 'gsk_', 'r8_', 'dop_v1_', 'lin_api_', 'ntn_', 'sbp_'], atLeast(30, ALPHANUMERIC)],
  // PyPI, HashiCorp Vault and xAI.
  ['API token', ['pypi-AgE', 'hvs.', 'hvb.', 'hvr.', 'xai-'], atLeast(40, URL_SAFE)],
  // SendGrid.
  ['API token', ['SG.'], `${atLeast(20, URL_SAFE)}\\.${atLeast(40, URL_SAFE)}`],
];
