import { join } from 'node:path';
import { readState } from '../../store/system/files.ts';
import { configFolder } from '../../store/system/places.ts';
import type { Part } from './parts.ts';

export interface Installation {
  agent: string;
  project?: string;
  parts: Part[];
}

/** What it takes to undo the edits of one file. It holds none of the user's settings, which may be secret. */
export interface FileMemo {
  created?: boolean;
  /** The text of a JSON file that had no value in it. */
  blank?: string;
  empties: Record<string, string>;
  addedVersion?: boolean;
  /** Of a skill's file, as it was installed. */
  hash?: string;
}

/** What set-up has done on this machine. */
export interface SetupRecord {
  installations: Installation[];
  files: Record<string, FileMemo>;
  /** The folders that it created. */
  folders: string[];
}

export const recordFile = (): string => join(configFolder(), 'setup.json');

export function readRecord(): SetupRecord {
  return { installations: [], files: {}, folders: [], ...readState<SetupRecord>(recordFile()) };
}
