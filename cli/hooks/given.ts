import { readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../../lib/base/attempt.ts';
import { givenFolder } from '../../lib/recall/usage/given-packs.ts';
import { DAY } from '../../lib/store/note/dates.ts';
import { hashOf } from '../../lib/store/note/note.ts';
import { readState, writeState } from '../../lib/store/system/files.ts';

const KEPT_FOR = 30 * DAY;

/** The notes that one conversation has been given. Without a conversation id, nothing is remembered. */
export class GivenNotes {
  private readonly folder: string;
  private readonly file?: string;

  constructor(vault: string, conversation: string | undefined) {
    this.folder = givenFolder(vault);
    this.file = conversation && join(this.folder, hashOf(conversation));
  }

  read(): string[] {
    return (this.file && readState<string[]>(this.file)) || [];
  }

  /** Where the cache cannot be written, a note given twice is better than none. */
  write(paths: string[]): void {
    attempt(() => this.file && writeState(this.file, paths));
  }

  /** Starts again, as after compaction, and clears away the records of old conversations. */
  reset(paths: string[]): void {
    this.write(paths);
    if (this.file) attempt(() => this.clearOld());
  }

  private clearOld(): void {
    for (const name of readdirSync(this.folder)) {
      const file = join(this.folder, name);
      if (Date.now() - (statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0) > KEPT_FOR)
        rmSync(file, { force: true });
    }
  }
}
