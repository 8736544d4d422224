import { createRequire } from 'node:module';

// Reading a note is synchronous, and a vault of YAML notes should never pay for loading these.
const load = createRequire(import.meta.url);

export const smolToml = (): typeof import('smol-toml') => load('smol-toml');
export const jsonc = (): typeof import('jsonc-parser') => load('jsonc-parser');
