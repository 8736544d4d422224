import { oneLine } from '../../base/strings.ts';

/** Something the user said that should outlast the conversation. */
export interface Claim {
  type: 'fact' | 'preference';
  text: string;
  time?: number;
}

/** A longer message is mostly pasted, and its rules are someone else's. */
const LONGEST_MESSAGE = 1500;
const REMEMBER =
  /^(?:(?:please|also|and|ok|okay),? )*remember(?: that |: |,? (?=(?:to )?(?:always|never) )(?:to )?)(.+)/i;
const FROM_NOW_ON = /^(?:(?:no|please|and|also),? )*(?:from now on|going forward|in (?:the )?future,)[,:]? (.+)/i;
const OBJECTION = /^(?:no+|nope|wrong|stop|that['’]s (?:wrong|not right))\s*[,.!:;—–-]+\s*/i;
const RULE = /^(?:please )?(?:(?:we|you should|you must) )?(?:never|always|(?:don['’]t|do not) ever) /i;
const HOUSE_RULE = /^we (?:(?:don['’]t|do not) use |use .+\b(?:not|instead of|here|in this (?:repo|project))\b)/i;
const NOT_A_RULE =
  /^(?:we )?(?:never|always) (?:mind|seen|saw|heard|said|got|had|did|was|been|thought|\w+[^e]ed|fails|happens|works)\b/i;
const PASSING = /\b(?:for now|this time|today|tonight|right now|just once|yet|earlier|yesterday)\b|\[REDACTED/i;
/** Without the conversation, nobody knows what these point at. */
const VAGUE = /^(?:(?:never|always) \w+ (?:that|this|it)\b(?: again)?\W*$|(?:it|that|this (?:is|was))\b)/i;
const REMINISCENCE = /^(?:\w+ ){1,3}(?:we|you|I) (?:had|saw|fixed|found|wrote|made|did|\w+ed)\b|^time\b/i;

/** Only explicit, lasting statements: one that is missed costs less than a queue of false alarms. */
export function claimsIn(message: string, isReply: boolean): Claim[] {
  if (message.length > LONGEST_MESSAGE) return [];
  const own = message.replace(/```[\s\S]*?(?:```|$(?![\s\S]))|^(?:\s*>| {4}|\t).*/gm, '').trim();
  const objects = isReply && OBJECTION.test(own);
  const sentences = (objects ? own.replace(OBJECTION, '') : own).split(/(?<=[.!?])\s+|\n\s*\n|\n(?=[A-Z-])/);
  return sentences.map(oneLine).flatMap((sentence, at): Claim[] => {
    const remembered = REMEMBER.exec(sentence)?.[1];
    const corrects = objects && at < 2 && (RULE.test(sentence) || HOUSE_RULE.test(sentence));
    const text = remembered ?? FROM_NOW_ON.exec(sentence)?.[1] ?? (corrects ? sentence : '');
    const isWhole = text.split(' ').length >= 3 && text.length <= 300 && !/[?:]$/.test(text);
    if (!isWhole || [NOT_A_RULE, PASSING, VAGUE, REMINISCENCE].some((pattern) => pattern.test(text))) return [];
    const type = remembered && !RULE.test(text) ? 'fact' : 'preference';
    return [{ type, text: text.replace(/^[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase()) }];
  });
}
