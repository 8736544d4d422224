import type { Happening } from '../../../capture/conversation/conversation.ts';

/** What Gemini CLI makes the model say after the summary that replaces a compressed history. */
export const SUMMARY_REPLY = 'Got it. Thanks for the additional context!';

export interface Message {
  id: unknown;
  type: unknown;
  /** As the model had it, which is what a copy repeats. */
  content: string;
  /** A model wrote it just then. */
  isAnswer: boolean;
  /** Nothing for a kind of message that is not known. */
  happenings?: Happening[];
}

const bare = (text: string): string => text.replace(/\s/g, '');

const isSummaryReply = ({ type, content, isAnswer }: Message): boolean =>
  type === 'gemini' && !isAnswer && content === SUMMARY_REPLY;

/**
 * The messages that were really exchanged. Gemini's file follows what its model is to see: to shorten that, it writes
 * a summary and copies of the latest messages, and then removes the originals. Here the originals stay.
 */
export class GeminiLog {
  private messages = new Map<unknown, Message>();
  /** The ids of copies, each with that of its original. */
  private readonly originals = new Map<unknown, unknown>();

  /** A message that is written again replaces its earlier form. */
  add(message: Message): void {
    this.messages.set(message.id, message);
  }

  /** The user took back this message and all after it. */
  rewindTo(id: unknown): void {
    const at = [...this.messages.keys()].indexOf(this.originalOf(id));
    if (at >= 0) this.messages = new Map([...this.messages].slice(0, at));
  }

  /** Drops the copies that were just written in place of these messages. */
  replaced(ids: unknown[]): void {
    const removed = new Set(ids.map((id) => this.originalOf(id)));
    const all = [...this.messages.values()];
    const written = all.slice(all.findLastIndex(({ id, isAnswer }) => isAnswer || removed.has(id)) + 1);
    const unmatched = all.filter(({ id }) => removed.has(id));
    const reply = written.findIndex(isSummaryReply);
    for (const [at, copy] of [...written.entries()].reverse()) {
      const content = bare(copy.content);
      const match = unmatched.findLastIndex((other) => other.type === copy.type && bare(other.content) === content);
      if (match >= 0) this.originals.set(copy.id, unmatched.splice(match, 1)[0]?.id);
      if (match >= 0 || (reply >= 0 && at > reply)) this.messages.delete(copy.id);
    }
  }

  /** Older versions write the whole new list instead. */
  replaceAll(list: Message[]): void {
    const listed = new Set(list.map(({ id }) => this.originalOf(id)));
    const removed = [...this.messages.keys()].filter((id) => !listed.has(id));
    for (const message of list) if (!this.messages.has(this.originalOf(message.id))) this.add(message);
    if (removed.length > 0) this.replaced(removed);
  }

  exchanged(): Message[] {
    const all = [...this.messages.values()];
    const replies = all.map(isSummaryReply);
    return all.filter((_, at) => !replies[at] && !replies[at + 1]);
  }

  private originalOf(id: unknown): unknown {
    return this.originals.get(id) ?? id;
  }
}
