import { anyOf, startLike, wordsLike } from '../../base/patterns.ts';

const CAUSE = wordsLike(`because, cause[ds]?, causing, due to, reason, culprit, turn(?:s|ed) out, stems? from,
  comes? from, (?:problem|issue|bug|trouble|catch|difference) (?:is|was), (?:that|which|this)(?:'s| is| was) why,
  which means, so that, i found, found (?:it|that|the), leads? to, led to, results? in, otherwise, therefore,
  (?:happens|fails|breaks) (?:when|if), weil, ursache, parce que, porque, causa`);
/** In scripts that have no spaces, or no word boundary that a pattern knows. */
const CAUSE_ELSEWHERE = /原因|因为|なぜなら|ため|때문|원인|потому что|причин|из-за|perché/i;
const CONSEQUENCE = /, (?:so|since|as) /;
const DECISION = wordsLike(`decided?, decision, chose, chosen, opted, picked, went with, go(?:ing)? with, settled on,
  agreed, instead, rather than, in favou?r of, recommend\\w*, suggest, trade-?offs?, rejected, ruled out,
  (?:fix|solution) (?:is|was), (?:we|i)(?:'ll| will| should|'d| would)(?: not)? (?:use|keep|go)`);

const TASKS = anyOf(`add, make, create, write, build, implement, update, change, remove, delete, rename, move, replace,
  run, fix, explain, review, refactor, convert, bump, commit, cent(?:er|re), put, show, list, set, use, split, extract,
  format, sort, generate, summari[sz]e`);
const ORDER = startLike(`(?:please |(?:can|could) you )?${TASKS}`);
const TROUBLE = wordsLike(`why, how come, fail\\w*, crash\\w*, broke\\w*, wrong, bugs?, slow\\w*, hangs?, flaky, never,
  (?:ca|do|does|is|wo|did)n't, cannot, could not`);
/** A shorter answer only reports that a chore is done. */
const SHORTEST_EXPLANATION = 140;
/** A question sets no chore, so less will do. */
const SHORTEST_ANSWER = 70;

export function givesCause(text: string): boolean {
  return CAUSE.test(text) || CAUSE_ELSEWHERE.test(text) || CONSEQUENCE.test(text);
}

export function givesDecision(text: string): boolean {
  return DECISION.test(text);
}

/**
 * Whether a passage of a conversation's note found something out, or only did as it was told. One that a prompt all but
 * quotes, as it does a pasted error, needs only to explain something.
 */
export function holdsFinding(passage: string, isQuoted: boolean): boolean {
  const request = /^### (.*(?:\s+> .*)?)/m.exec(passage)?.[1];
  // These only repeat what the user said.
  if (request === undefined && /^## (?:Asked|Files|User)$/m.test(passage)) return false;
  const answer = passage.replace(/^[#>].*/gm, '').trim();
  if (givesCause(answer) || givesDecision(answer) || answer.includes('`: passed after ')) return true;
  // A long answer to a question or a complaint explains something, with or without the usual words.
  if (request === undefined) return false;
  if (answer.length < (/[?？]$/.test(request) ? SHORTEST_ANSWER : SHORTEST_EXPLANATION)) return false;
  return isQuoted || !ORDER.test(request) || TROUBLE.test(request);
}
