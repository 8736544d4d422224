import { readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { DAY } from '../../lib/store/note/dates.ts';
import { hashOf } from '../../lib/store/note/note.ts';
import { readState, writeState } from '../../lib/store/system/files.ts';
import { cacheFolderOf } from '../../lib/store/system/places.ts';

const KEPT_FOR = 30 * DAY;

/** The notes that one conversation has been given. Without a conversation id, nothing is remembered. */
export class GivenNotes {
  private readonly folder: string;
  private readonly file?: string;

  constructor(vault: string, conversation: string | undefined) {
    this.folder = join(cacheFolderOf(vault), 'given');
    this.file = conversation && join(this.folder, hashOf(conversation));
  }

  read(): string[] {
    return (this.file && readState<string[]>(this.file)) || [];
  }

  write(paths: string[]): void {
    if (this.file) writeState(this.file, paths);
  }

  /** Starts again, as after compaction, and clears away the records of old conversations. */
  reset(paths: string[]): void {
    this.write(paths);
    for (const name of this.file ? readdirSync(this.folder) : []) {
      const file = join(this.folder, name);
      if (Date.now() - (statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0) > KEPT_FOR)
        rmSync(file, { force: true });
    }
  }
}
