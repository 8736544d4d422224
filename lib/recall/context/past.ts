import { anyOf } from '../../base/patterns.ts';

const WE = anyOf('we, i, you');
const TALK = anyOf('conversation, session, chat, discussion');
const LAST_TIME = anyOf(`last time, (?:the |our |my )?(?:last|previous|earlier) ${TALK}`);
const EARLIER = anyOf(`${LAST_TIME}, yesterday, earlier, before, last (?:night|week)`);
const END = ' *(?:[.,?!]|$)';
const STOPPED = anyOf('(?:leave|left) (?:off|it|things), stop(?:ped)?, g[eo]t (?:up )?to');
const GO_ON = anyOf('continue, resume, carry on, pick (?:it |this |things )?(?:back )?up, keep going, finish');
const THE_WORK = '(?:the|our|my) (?:work|task)';

/**
 * Phrases, under words of which each of them has one. Compiling them all would take a hook longer than its search, so only
 * those are tried whose words the prompt has.
 */
type Phrases = Record<string, string>;

const RESUMES: Phrases = {
  where: `
    where (?:did |had |have )?${WE}(?:'d|'ve| had| have)? ${STOPPED},
    where (?:were we|was i|we were|i was)(?=${END}| (?:at|with|on|up to|again|${EARLIER})\\b)`,
  left: `${WE} left off`,
  'working doing up middle':
    'what (?:were we|was i|we were|i was|have we been) (?:last |just )?(?:working on|doing|up to|in the middle of)',
  'last previous earlier': `
    what(?: did ${WE} (?:do|work on|get done|finish)| happened|(?: was| is|'s) left(?: to do)?) (?:in |from )?${LAST_TIME},
    what did ${WE} (?:do|work on) last(?! \\w), (?:the )?last thing (?:that )?(?:we|i) (?:did|worked on|were),
    (?:recap|summari[sz]e|summary) (?:of )?${LAST_TIME}`,
  'continue resume carry pick going finish': `
    ${GO_ON} (?:(?:with |on )?${THE_WORK} )?(?:from ${EARLIER}|(?:with )?(?:${LAST_TIME}|what ${WE} (?:started|began))),
    ${GO_ON} (?:with )?yesterday's (?:work|task|${TALK}), resume (?:${THE_WORK}|our ${TALK})(?=${END})`,
  'catch speed': 'catch me up, (?:bring|get) me (?:back )?up to speed(?! on)',
  'wir en nos lo':
    'wo (?:waren wir|wir aufgehört haben), où (?:en étions-nous|on en était), d[oó]nde (?:lo dejamos|nos quedamos)',
};
const RESUMES_ELSEWHERE = /前回の続き|继续上次|上次做到哪|(?:где|на ч[её]м) мы остановились/g;

const SETTLED = anyOf(`
  decided?, agreed?(?: on)?, chose, choose, picked, settled? on, went with, discuss(?:ed)?, talk(?:ed)? about, rejected,
  ruled out, tried, considered, concluded, looked (?:at|into), fixed, solved, hit, saw, had, ran into, ended up`);
const DID = "(?:did|had|have)(?:n't)?";
const DID_WE = anyOf(`(?:why|how|what|when|where|which \\w+) ${DID} (?:we|i), ${DID} we`);
const FINDING = anyOf('fix, reason, cause, root cause, problem, issue, deal, decision, story, verdict');

const LOOKS_BACK: Phrases = {
  'did didn had hadn have haven': `${DID_WE}(?: ever| already)?(?: ${SETTLED})?`,
  'we you': `(?:we|you)(?:'ve| have| had)?(?: already| once)? ${SETTLED}(?! to\\b)`,
  why: "why (?:do|don't|are|aren't|were|weren't|can't) we, why (?:was|were)",
  'was were caused fixed happened changed': `
    what (?:was|were|caused|fixed|happened|changed)(?: (?:the|that|our) ${FINDING})?,
    how (?:was|were) \\w+ \\w+ (?:fixed|solved)`,
  'remind remember recall iirc': `
    remind me, (?:do you|can't|cannot|don't) (?:remember|recall), remember (?:when|why|how|what), iirc`,
  'time day ago back previously end': `
    last time, that time, the other day, a while (?:ago|back), (?:days|weeks|months) ago, back then, previously,
    in the end`,
  before: '(?:seen|had|hit|happened|fixed|done)(?: this| that| it)? before',
  'last previous earlier past another': `(?:last|previous|earlier|past|another) ${TALK}s?`,
  'warum pourquoi': 'warum haben wir, pourquoi (?:a-t-on|avons-nous|on a)',
};

/** What a prompt wants of earlier conversations. */
export interface Past {
  /** It asks where the work stopped. */
  resumes: boolean;
  /** The prompt without the words that only say so. */
  subject: string;
}

/** `text` is in lower case. */
function without(phrases: Phrases, text: string): string {
  const words = new Set(text.match(/[a-z]+/g));
  return Object.entries(phrases)
    .filter(([needed]) => needed.split(' ').some((word) => words.has(word)))
    .reduce((rest, [, some]) => rest.replace(new RegExp(`\\b${anyOf(some)}(?!\\w)`, 'g'), ' '), text);
}

/** Nothing for a prompt that is about the work at hand. */
export function pastIn(prompt: string): Past | undefined {
  const text = prompt.toLowerCase();
  const unresumed = without(RESUMES, text).replace(RESUMES_ELSEWHERE, ' ');
  const resumes = unresumed !== text;
  const subject = resumes ? unresumed : without(LOOKS_BACK, text);
  return subject === text ? undefined : { resumes, subject };
}
