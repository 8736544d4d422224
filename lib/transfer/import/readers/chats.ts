import { pipeline } from 'node:stream';
import { streamArray } from 'stream-json/streamers/stream-array.js';
import { asWarning, messageOf, SheafError } from '../../../base/errors.ts';
import { chatItem } from '../chats/note.ts';
import { type Part, partsOf } from '../chats/parts.ts';
import { chatOf } from '../chats/shapes.ts';
import type { Finding, ReadContext, SourceReader } from '../reader.ts';

export const reader: SourceReader = {
  folderName: 'chats',
  // A conversation that this export lacks may belong to another account, or another part.
  covers: (): boolean => false,

  async *read(location: string, { options }: ReadContext): AsyncIterable<Finding> {
    let hasParts = false;
    try {
      for await (const part of partsOf(location, options.maxBytes)) {
        hasParts = true;
        yield* readPart(part);
      }
    } catch (error) {
      if (!hasParts) throw error;
      yield { incomplete: asWarning(error) };
    }
    if (!hasParts) {
      const cure = 'Name a ChatGPT or Claude export. Unpack any other zip, and import its folder.';
      throw new SheafError('usage', `${location} holds no conversations.json.`, cure);
    }
    if (options.prune) yield { notice: 'Conversations are never pruned, since an export may hold only some of them.' };
  },
};

/** Drops a byte-order mark, which the parser refuses. */
async function* decoded(bytes: AsyncIterable<Buffer>): AsyncIterable<string> {
  const decoder = new TextDecoder();
  for await (const chunk of bytes) yield decoder.decode(chunk, { stream: true });
}

async function* readPart({ name, bytes }: Part): AsyncIterable<Finding> {
  const records = streamArray.withParserAsStream();
  // A failure reaches the loop below, through the last stream.
  pipeline(decoded(bytes), records, () => {});
  try {
    for await (const { key, value } of records) {
      const chat = chatOf(value);
      const item = chat && chatItem(chat);
      const reason = chat ? 'The conversation is empty.' : 'It is not a ChatGPT or Claude conversation.';
      yield item ? { item } : { skipped: `${name}, record ${key + 1}`, reason };
    }
  } catch (error) {
    if (error instanceof SheafError) yield { incomplete: asWarning(error) };
    else yield { incomplete: `${name} could not be read to its end (${messageOf(error)}). Download the export again.` };
  }
}
