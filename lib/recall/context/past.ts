import { anyOf, wordsLike } from '../../base/patterns.ts';

const WE = anyOf('we, i, you');
const TALK = anyOf('conversation, session, chat, discussion');
const LAST_TIME = anyOf(`last time, (?:the |our |my )?(?:last|previous|earlier) ${TALK}`);
const EARLIER = anyOf(`${LAST_TIME}, yesterday, earlier, before, last (?:night|week)`);
const END = ' *(?:[.,?!]|$)';
const STOPPED = anyOf('(?:leave|left) (?:off|it|things), stop(?:ped)?, g[eo]t (?:up )?to');
const GO_ON = anyOf('continue, resume, carry on, pick (?:it |this |things )?(?:back )?up, keep going, finish');
const THE_WORK = '(?:the|our|my) (?:work|task)';

const RESUMES = wordsLike(`
  where (?:did |had |have )?${WE}(?:'d|'ve| had| have)? ${STOPPED}, ${WE} left off,
  where (?:were we|was i|we were|i was)(?=${END}| (?:at|with|on|up to|again|${EARLIER})\\b),
  what (?:were we|was i|we were|i was|have we been) (?:last |just )?(?:working on|doing|up to|in the middle of),
  what(?: did ${WE} (?:do|work on|get done|finish)| happened|(?: was| is|'s) left(?: to do)?) (?:in |from )?${LAST_TIME},
  what did ${WE} (?:do|work on) last(?! \\w), (?:the )?last thing (?:that )?(?:we|i) (?:did|worked on|were),
  ${GO_ON} (?:(?:with |on )?${THE_WORK} )?(?:from ${EARLIER}|(?:with )?${LAST_TIME}|(?:with )?what ${WE} (?:started|began)),
  ${GO_ON} (?:with )?yesterday's (?:work|task|${TALK}), resume (?:${THE_WORK}|our ${TALK})(?=${END}),
  catch me up, (?:bring|get) me (?:back )?up to speed(?! on), (?:recap|summari[sz]e|summary) (?:of )?${LAST_TIME},
  wo (?:waren wir|wir aufgehört haben), où (?:en étions-nous|on en était), d[oó]nde (?:lo dejamos|nos quedamos)`);
const RESUMES_ELSEWHERE = /前回の続き|继续上次|上次做到哪|(?:где|на ч[её]м) мы остановились/i;

const SETTLED = anyOf(`
  decided?, agreed?(?: on)?, chose, choose, picked, settled? on, went with, discuss(?:ed)?, talk(?:ed)? about, rejected,
  ruled out, tried, considered, concluded, looked (?:at|into), fixed, solved, hit, saw, had, ran into, ended up`);
const FINDING = anyOf('fix, reason, cause, root cause, problem, issue, deal, decision, story, verdict');

const LOOKS_BACK = wordsLike(`
  (?:why|how|what|when|where|which \\w+) (?:did|had|have)(?:n't)? (?:we|i)(?: ever)?(?: ${SETTLED})?,
  (?:did|have|had)(?:n't)? we(?: ever| already)?(?: ${SETTLED})?, why (?:do|don't|are|aren't|were|weren't|can't) we,
  (?:we|you)(?:'ve| have| had)?(?: already| once)? ${SETTLED}(?! to\\b),
  what (?:was|were|caused|fixed|happened|changed)(?: (?:the|that|our) ${FINDING})?, why (?:was|were),
  how (?:was|were) \\w+ \\w+ (?:fixed|solved), remind me, (?:do you|can't|cannot|don't) (?:remember|recall),
  remember (?:when|why|how|what), iirc, last time, that time, the other day, a while (?:ago|back), previously,
  (?:days|weeks|months) ago, back then, in the end, (?:seen|had|hit|happened|fixed|done)(?: this| that| it)? before,
  (?:last|previous|earlier|past|another) ${TALK}s?, warum haben wir, pourquoi (?:a-t-on|avons-nous|on a)`);

/** What a prompt wants of earlier conversations. */
export interface Past {
  /** It asks where the work stopped. */
  resumes: boolean;
  /** The prompt without the words that only say so. */
  subject: string;
}

/** Nothing for a prompt that is about the work at hand. */
export function pastIn(prompt: string): Past | undefined {
  const resumes = RESUMES.test(prompt) || RESUMES_ELSEWHERE.test(prompt);
  if (!resumes && !LOOKS_BACK.test(prompt)) return undefined;
  const patterns = resumes ? [RESUMES, RESUMES_ELSEWHERE] : [LOOKS_BACK];
  const subject = patterns.reduce((text, pattern) => text.replace(new RegExp(pattern, 'gi'), ' '), prompt);
  return { resumes, subject };
}
