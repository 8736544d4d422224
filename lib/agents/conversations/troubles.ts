import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../../base/attempt.ts';
import { hashOf } from '../../store/note/note.ts';
import { readState, writeState } from '../../store/system/files.ts';
import type { Archive } from './archive.ts';

/** What was wrong with one transcript. */
export interface Trouble {
  file: string;
  /** The kinds of record that were passed over. */
  unknown?: string[];
  yieldsNothing?: boolean;
  /** Why it could not be read at all. */
  failure?: { message: string; hint: string };
}

/** What imports have met, kept for `doctor`, which has no time to read a whole history. */
export class TroubleLog {
  private readonly folder: string;

  constructor(archive: Archive) {
    this.folder = join(archive.folder, 'troubles');
  }

  /** Replaces what is known of the file. After reading a part of it, the unknown kinds in the rest stay known. */
  note(trouble: Trouble, isPartial = false): void {
    const place = this.placeOf(trouble.file);
    const earlier = (isPartial && readState<Trouble>(place)?.unknown) || [];
    const unknown = [...new Set([...earlier, ...(trouble.unknown ?? [])])];
    if (unknown.length > 0 || trouble.yieldsNothing || trouble.failure) writeState(place, { ...trouble, unknown });
    else this.forget(trouble.file);
  }

  forget(file: string): void {
    rmSync(this.placeOf(file), { force: true });
  }

  /** Of the transcripts that still exist. */
  all(): Trouble[] {
    const names = attempt(() => readdirSync(this.folder)) ?? [];
    return names
      .flatMap((name) => readState<Trouble>(join(this.folder, name)) ?? [])
      .filter(({ file }) => existsSync(file));
  }

  private placeOf(file: string): string {
    return join(this.folder, `${hashOf(file)}.json`);
  }
}
