import { stringify } from 'yaml';

export const note = (properties, body) => `---\n${stringify(properties)}---\n${body}\n`;
export const daysAgo = (days) => new Date(Date.now() - days * 86_400_000).toISOString();
export const proposed = async (vault, options) =>
  (await vault.tidy(options)).proposals.map(({ kind, paths }) => [kind, ...paths]);

export const TEXT =
  'Feed the starter with equal weights of flour and water, leave it somewhere warm until it has doubled, and keep the rest in the fridge for the following week.';
