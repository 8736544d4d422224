import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../../base/attempt.ts';
import { readState, writeState } from '../../store/system/files.ts';
import { cacheFolderOf } from '../../store/system/places.ts';

/*
 * A tool call does not say which conversation makes it. The hooks know which one was prompted last and has not answered
 * yet, and that is nearly always the one.
 */

interface Turn {
  ids: string[];
  at: number;
}

/** An interrupted turn reports no end. */
const LONGEST_TURN = 3_600_000;

const fileOf = (vault: string): string => join(cacheFolderOf(vault), 'turn.json');

export function beginTurn(vault: string, ids: string[]): void {
  attempt(() => writeState(fileOf(vault), { ids, at: Date.now() } satisfies Turn));
}

export function endTurn(vault: string, conversation = ''): void {
  if (askerIn(vault).includes(conversation)) attempt(() => rmSync(fileOf(vault)));
}

/** The ids of the conversation whose turn is under way. */
export function askerIn(vault: string): string[] {
  const turn = attempt(() => readState<Turn>(fileOf(vault)));
  return turn && Date.now() - turn.at < LONGEST_TURN ? turn.ids : [];
}
