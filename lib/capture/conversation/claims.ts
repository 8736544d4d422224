import { oneLine } from '../../base/strings.ts';
import { type Instruction, instructionIn } from './instructions.ts';

/** Something the user said that should outlast the conversation. */
export interface Claim extends Instruction {
  time?: number;
}

/** A longer message is mostly pasted, and its rules are someone else's. */
const LONGEST_MESSAGE = 1500;
const QUOTED = /```[\s\S]*?(?:```|$(?![\s\S]))|^(?:\s*>| {4}|\t).*/gm;
const SENTENCE_END = /(?<=[.!?])\s+|(?<=[。！？])|\n\s*\n|\n(?=[A-Z\d*-])/;
const ITEM_MARK = /^(?:[-*]|\d+[.)]) /;
/** A first message sets a task, and what it forbids is likely to be part of that. */
const LIMITS_THE_TASK =
  /^(?:(?:please|and|but|also),? )*(?:don['’]?t|do not|avoid|stop|only)\b(?!.*\b(?:ever|forget)\b)/i;

/** The standing instructions and lasting facts in a user's message. */
export function claimsIn(message: string, isReply: boolean): Claim[] {
  if (message.length > LONGEST_MESSAGE) return [];
  const sentences = message
    .replace(QUOTED, '')
    .trim()
    .split(SENTENCE_END)
    .map((one) => oneLine(one).replace(ITEM_MARK, ''));
  const found = sentences.map(instructionIn);
  const setsTask = !isReply && found[0] === undefined;
  return found.flatMap((instruction, at) => {
    if (!instruction || (setsTask && LIMITS_THE_TASK.test(sentences[at] ?? ''))) return [];
    return [
      { ...instruction, text: instruction.text.replace(/^[a-z](?=[a-z'’]* )/, (letter) => letter.toUpperCase()) },
    ];
  });
}
