import { shorten } from '../../base/strings.ts';
import { cleaned, type Happening } from '../../capture/conversation/conversation.ts';
import type { Fields, RecordReader } from './readers/reader.ts';

const MOST_KINDS = 10;

/** Reads records, and keeps count of what shows whether the reader still fits the agent's format. */
export class Tally {
  readonly unknown = new Set<string>();
  /** A message in the user's name, even if the agent wrote it. */
  hasMessage = false;
  hasRequest = false;
  hasAnswer = false;
  isSubagent = false;
  private readonly reader: RecordReader;
  private readonly modified: number;

  constructor(reader: RecordReader, modified: number) {
    this.reader = reader;
    this.modified = Math.floor(modified);
  }

  read(record: Fields): Happening[] {
    const happenings = this.reader.read(record, this.modified);
    if (!happenings && this.unknown.size < MOST_KINDS)
      this.unknown.add(shorten(cleaned(String(this.reader.kindOf?.(record) ?? record.type)), 40));
    for (const happening of happenings ?? []) {
      if (happening.kind === 'about') this.isSubagent ||= Boolean(happening.isSubagent);
      if (happening.kind !== 'turn') continue;
      const [isUser, isSaid] = [happening.role === 'user', happening.text.trim() !== ''];
      this.hasMessage ||= isUser;
      this.hasRequest ||= isUser && isSaid;
      this.hasAnswer ||= !isUser && isSaid;
    }
    return happenings ?? [];
  }

  /** Someone must have asked for these answers. A conversation in which nothing was said is no fault. */
  get yieldsNothing(): boolean {
    return !this.hasRequest && !this.isSubagent && (this.hasAnswer || this.unknown.size > 0);
  }
}
