import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../../base/attempt.ts';
import { DAY } from '../../store/note/dates.ts';
import { hashOf } from '../../store/note/note.ts';
import type { Store } from '../../store/store.ts';
import { readState, writeState } from '../../store/system/files.ts';

interface Heard {
  first: number;
  last: number;
}

/** One agent's conversations on this machine that have run a hook and not ended. Each has a file, so none needs a lock. */
export class RunningConversations {
  private readonly folder: string;

  constructor(store: Store, agent: string) {
    this.folder = join(store.stateFolder(), 'conversations', agent);
  }

  hearFrom(conversation: string): void {
    const first = this.startOf(conversation) ?? Date.now();
    // A vault that cannot be written has no notes to archive either.
    attempt(() => writeState(this.fileOf(conversation), { first, last: Date.now() } satisfies Heard));
  }

  startOf(conversation: string): number | undefined {
    return startIn(this.fileOf(conversation));
  }

  /** When the earliest of the other conversations began. With none, never. */
  firstStartBesides(conversation: string): number {
    const others = this.files().filter((file) => file !== this.fileOf(conversation));
    return Math.min(...others.flatMap((file) => startIn(file) ?? []));
  }

  /** Also forgets those that were killed before they could say so. */
  end(conversation: string): void {
    for (const file of this.files())
      if (file === this.fileOf(conversation) || startIn(file) === undefined) rmSync(file, { force: true });
  }

  private fileOf(conversation: string): string {
    return join(this.folder, `${hashOf(conversation)}.json`);
  }

  private files(): string[] {
    const names = attempt(() => readdirSync(this.folder)) ?? [];
    return names.filter((name) => name.endsWith('.json')).map((name) => join(this.folder, name));
  }
}

/** A conversation that has been silent for a day counts as over, as its scratch notes do for tidy. */
function startIn(file: string): number | undefined {
  const heard = readState<Heard>(file);
  return heard && Date.now() - heard.last < DAY ? heard.first : undefined;
}
