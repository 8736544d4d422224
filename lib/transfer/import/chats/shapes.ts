import type { Conversation, Turn } from '../../../capture/conversation/conversation.ts';

export interface Chat extends Conversation {
  agent: 'chatgpt' | 'claude';
  created?: number;
}

type Fields = Record<string, unknown>;

const fieldsOf = (value: unknown): Fields => (typeof value === 'object' && value ? (value as Fields) : {});
const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const stringOf = (value: unknown): string | undefined => (typeof value === 'string' && value ? value : undefined);
const joined = (parts: unknown[]): string => parts.filter(stringOf).join('\n\n');

/** ChatGPT writes Unix seconds, and Claude ISO dates. */
function timeOf(value: unknown): number | undefined {
  return new Date(typeof value === 'number' ? value * 1000 : String(value)).getTime() || undefined;
}

/** One record of either export, or nothing if it is neither. */
export function chatOf(record: unknown): Chat | undefined {
  const fields = fieldsOf(record);
  const id = stringOf(fields.conversation_id) ?? stringOf(fields.id) ?? stringOf(fields.uuid);
  if (!id) return undefined;
  const about = {
    id,
    title: stringOf(fields.title ?? fields.name),
    created: timeOf(fields.create_time ?? fields.created_at),
  };
  if (fields.mapping) return { ...about, agent: 'chatgpt', turns: chatGptTurns(fields) };
  if (fields.chat_messages) return { ...about, agent: 'claude', turns: claudeTurns(fields) };
  return undefined;
}

/** Edits and retries make a conversation a tree. This is the path from its root to `leaf`. */
function branchTo(leaf: Fields | undefined, parentOf: (node: Fields) => Fields | undefined): Fields[] {
  const branch = new Set<Fields>();
  for (let node = leaf; node && !branch.has(node); node = parentOf(node)) branch.add(node);
  return [...branch].reverse();
}

function chatGptTurns({ mapping, current_node }: Fields): Turn[] {
  const nodes = new Map(Object.entries(fieldsOf(mapping)).map(([id, node]) => [id, fieldsOf(node)]));
  const leaf = nodes.get(String(current_node)) ?? [...nodes.values()].at(-1);
  return branchTo(leaf, ({ parent }) => nodes.get(String(parent))).flatMap(({ message }): Turn[] => {
    const { author, content, metadata, create_time, recipient = 'all' } = fieldsOf(message);
    const { role } = fieldsOf(author);
    const isShown = !fieldsOf(metadata).is_visually_hidden_from_conversation && (recipient ?? 'all') === 'all';
    if (!isShown || (role !== 'user' && role !== 'assistant')) return [];
    const { content_type, parts, text } = fieldsOf(content);
    const said = content_type === 'code' && stringOf(text) ? `~~~~\n${text}\n~~~~` : joined(listOf(parts));
    return [{ role, text: said, time: timeOf(create_time) }];
  });
}

function claudeTurns({ chat_messages }: Fields): Turn[] {
  const messages = listOf(chat_messages).map(fieldsOf);
  const byId = new Map(messages.map((message) => [message.uuid, message]));
  const parents = new Set(messages.map((message) => message.parent_message_uuid));
  const leaves = messages.filter(({ uuid }) => !parents.has(uuid));
  const newest = leaves.sort((a, b) => (timeOf(a.created_at) ?? 0) - (timeOf(b.created_at) ?? 0)).at(-1);
  // Older exports name no parents, and are in order.
  const isTree = newest && messages.some((message) => message.parent_message_uuid);
  const branch = isTree ? branchTo(newest, (message) => byId.get(message.parent_message_uuid)) : messages;
  return branch.map(({ sender, content, text, attachments, created_at }): Turn => {
    const blocks = listOf(content).map(fieldsOf);
    const said = blocks.length > 0 ? blocks.filter(({ type }) => type === 'text').map((block) => block.text) : [text];
    const pasted = listOf(attachments).map((attachment) => fieldsOf(attachment).extracted_content);
    return {
      role: sender === 'human' ? 'user' : 'assistant',
      text: joined([...said, ...pasted]),
      time: timeOf(created_at),
    };
  });
}
