import { hostname } from 'node:os';
import { join } from 'node:path';
import { readState, writeState } from './files.ts';
import { configFolder } from './places.ts';

/** This machine's name in a vault. Host names repeat, so it has a random part. */
export function machineName(): string {
  const file = join(configFolder(), 'machine.json');
  const known = readState<{ name: string }>(file)?.name;
  if (known) return known;
  const name = `${hostname()
    .toLowerCase()
    .replace(/\..*|[^a-z\d-]/g, '')
    .slice(0, 24)}-${Math.random().toString(36).slice(2, 6)}`;
  writeState(file, { name });
  return name;
}
