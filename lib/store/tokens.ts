import { createHash, randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { SheafError } from '../base/errors.ts';
import { timestamp } from './note/dates.ts';
import type { Store } from './store.ts';
import { readState, writeState } from './system/files.ts';
import { configFolder, labelOf } from './system/places.ts';

/** Each may do all that the one before may. */
export const ROLES = ['viewer', 'contributor', 'maintainer'] as const;
export type Role = (typeof ROLES)[number];

export interface Grant {
  /** The actor that commits name. */
  name: string;
  role: Role;
  /** Without it, the whole vault. */
  projects?: string[];
  created?: string;
}

interface StoredGrant extends Grant {
  hash: string;
}

const fileOf = (store: Store): string => join(configFolder(), 'tokens', `${labelOf(store.root)}.json`);
const stored = (store: Store): StoredGrant[] => readState<StoredGrant[]>(fileOf(store)) ?? [];
const withoutHash = ({ hash: _, ...grant }: StoredGrant): Grant => grant;

export function newToken(): string {
  return `sheaf_${randomBytes(24).toString('hex')}`;
}

/** Tokens are long and random, so a plain hash is enough, and comparing hashes gives nothing away by its timing. */
export function hashToken(token: string): string {
  return createHash('sha256').update(token).digest('hex');
}

export function listTokens(store: Store): Grant[] {
  return stored(store).map(withoutHash);
}

/** The token is returned once, and only its hash is kept. */
export function issueToken(store: Store, grant: Grant): Grant & { token: string } {
  if (!/^[\w.@-]{1,60}$/.test(grant.name))
    throw new SheafError('usage', `"${grant.name}" cannot name a token.`, 'Use letters, digits, dots and dashes.');
  const known = stored(store);
  if (known.some(({ name }) => name === grant.name))
    throw new SheafError('exists', `There is a token named ${grant.name}.`, 'Remove it first, or choose another name.');
  const token = newToken();
  writeState(fileOf(store), [...known, { ...grant, created: timestamp(), hash: hashToken(token) }]);
  return { ...grant, token };
}

export function revokeToken(store: Store, name: string): void {
  const known = stored(store);
  if (!known.some((grant) => grant.name === name))
    throw new SheafError('not_found', `There is no token named ${name}.`, 'sheaf token list shows them.');
  writeState(
    fileOf(store),
    known.filter((grant) => grant.name !== name),
  );
}

/** Reads the file each time, so that a running server honours a new or removed token at once. */
export function grantFor(store: Store, tokenHash: string): Grant | undefined {
  const found = stored(store).find(({ hash }) => hash === tokenHash);
  return found && withoutHash(found);
}

/** The vault as a token's holder has it. Below maintainer, that is as an agent does. */
export function storeFor(store: Store, { name, role, projects }: Grant): Store {
  return store.as({ actor: name, projects, agent: role !== 'maintainer', alwaysReviewed: true, byToken: true });
}
