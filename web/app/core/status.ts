import type { Grant, Role } from '../../../lib/store/tokens.ts';
import type { StatusResult } from '../../../lib/upkeep/status/status.ts';

export interface Status extends StatusResult {
  you: Grant;
}

const RANKS: Record<Role, number> = { viewer: 0, contributor: 1, maintainer: 2 };

/** Only decides what to offer. The server decides what is allowed. */
export function may({ you }: Status, role: Role): boolean {
  return RANKS[you.role] >= RANKS[role];
}

export function hasFullAccess(status: Status): boolean {
  return may(status, 'maintainer') && !status.you.projects;
}
