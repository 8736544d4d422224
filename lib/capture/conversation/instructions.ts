import { anyOf, startLike, wordsLike } from '../../base/patterns.ts';
import { RULE, WORDINGS } from './wordings.ts';

/** A sentence that lays down a rule or states a lasting fact, reworded to stand alone. */
export interface Instruction {
  type: 'fact' | 'preference';
  text: string;
}

const OPENER = anyOf(`
  please, pls, also, and, but, ok(?:ay)?, so, oh, btw, by the way, just, ugh+, argh+, omg, ffs, wtf, no+(?! \\w), nope,
  seriously, honestly, look, hey, damn it, come on, for god's sake, whatever you do, one more thing, important, note`);
const OPENERS = new RegExp(`^(?:${OPENER}(?:\\s*[,:;!—–]+\\s*| - | ))+`, 'i');
/** Questions that want no answer. */
const RHETORICAL = startLike(`
  how (?:many|often), why (?:do|must|are) you, (?:didn|haven)'t i, (?:can|could|would|will) you`);
const PASSING = wordsLike(`
  for now, this time, today, tonight, right now, just once, yet, earlier, yesterday, for the moment,
  (?:for|in) this (?:one|task|change|pr|commit|function|file|test)`);
/** Without the conversation, nobody knows what these point at. */
const VAGUE = startLike(
  '(?:never|always|stop|do not) \\w+ (?:that|this|it)(?: again)?\\W*$, it, that, this (?:is|was)',
);
const REMINISCENCE = startLike('(?:\\w+ ){1,3}(?:we|you|i) (?:had|saw|found|wrote|made|did|\\w+ed), time');
const LONGEST = 300;

function isWhole(text: string): boolean {
  const isLongEnough = text.includes(' ') || /\p{Lo}{6}/u.test(text);
  return isLongEnough && text.length <= LONGEST && !text.endsWith(':') && !text.includes('[REDACTED');
}

/** One that is missed costs less than a queue of false alarms, so doubt means none. */
export function instructionIn(whole: string): Instruction | undefined {
  const sentence = whole.replace(OPENERS, '');
  if (/[?？]$/.test(sentence) && !RHETORICAL.test(sentence)) return undefined;
  for (const { pattern, holds, lead = '', isFact } of WORDINGS) {
    const match = pattern.exec(sentence);
    if (!match) continue;
    const said = match[1] ?? sentence;
    const text = (lead + (lead && said === said.toUpperCase() ? said.toLowerCase() : said)).replace(/[?!]+$/, '.');
    const isFalseAlarm = [PASSING, VAGUE, REMINISCENCE].some((sign) => sign.test(text));
    if (!isWhole(text) || isFalseAlarm || holds?.(text) === false) return undefined;
    return { type: isFact && !RULE.test(text) ? 'fact' : 'preference', text };
  }
  return undefined;
}
