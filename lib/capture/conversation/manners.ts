import { anyOf, startLike } from '../../base/patterns.ts';
import { givesCause } from '../../recall/context/findings.ts';

const THANKS = `thanks?(?: you)?, thx, ty, cheers, much appreciated, appreciate it, (?:good ?)?bye, see you, hi, hello, hey,
  good (?:morning|afternoon|evening|night), (?:nice|good|great) (?:work|job|one|catch|find|stuff), well done,
  (?:that|it|this) (?:works|worked|helps|helped|did it|fixed it), works(?: now)?, makes sense, got it, i see,
  that(?:'s| is| was| will be) (?:all|it), you(?:'re| are) (?:the best|a star|a lifesaver), you rock,
  (?:i(?: have|'ve got| need) to|(?:i )?gotta|i must) (?:go|run|leave), call(?:ing)? it a (?:day|night), signing off,
  (?:let's |we(?:'ll| can| will) )?(?:continue|carry on|talk|pick (?:it|this) up) (?:tomorrow|later|next week),
  we(?:'re| are) done, merci(?: beaucoup| bien)?, (?:vielen )?danke?(?: schön| sehr| dir)?, (?:muchas )?gracias,
  grazie(?: mille)?, (?:muito )?obrigad[oa], bedankt, tack, dzięki, спасибо(?: большое)?, 谢谢你?, 謝謝,
  (?:どうも)?ありがとう(?:ございま(?:す|した))?, 감사합니다, 고마워요?, شكرا`;
const PRAISE = `great, perfect, awesome, cool, nice, excellent, brilliant, lovely, wonderful, amazing, super, sweet, neat,
  good, fine, helpful, parfait, perfekt, perfecto, genial, отлично`;
const YES = `y, yes, yeah, yep, yup, sure, ok(?:ay)?, k, alright, all right, right, agreed, approved, correct, lgtm, please,
  (?:sounds|looks) (?:good|great|right|fine)(?: to me)?, go(?: ahead| on| for it| with (?:that|it))?, proceed, continue,
  carry on, keep going, (?:do|try|apply|fix|make|implement) (?:it|that|this|so|both|them|the (?:change|fix)e?s?), let's,
  (?:go with |do |use )?(?:option|number) \\w, (?:go with |do |use )?the (?:first|second|third|last|former|latter)(?: one| option)?,
  \\d, oui, vas-y, ja, bitte, mach (?:das|es|weiter), weiter, s[íi], sim, hazlo, adelante, dale, да, давай, はい,
  お願いします, 好的?, 是的, 继续, 네`;
const FILLER = `and, then, now, so(?: much)?, very(?: much)?, really, a (?:lot|ton|bunch|million), many, again, oh, ah, wow,
  for (?:now|today|that|this|everything|(?:all )?(?:the|your) (?:help|work|fix|explanation)), that(?:'s| is| was), all,
  just, mate, man, there, tomorrow, later`;

/** Longer messages always say something more. */
const LONGEST_FORMULA = 80;

let formulas: RegExp | undefined;

/** Whether a user's message only thanks or greets, only agrees, or asks for something of its own. */
export function mannerOf(message: string): 'pleasantry' | 'assent' | 'request' {
  if (message.length > LONGEST_FORMULA || /[?？]/.test(message)) return 'request';
  const kinds = `(?<thanks>${anyOf(THANKS)})|(?<yes>${anyOf(YES)})|${anyOf(PRAISE)}|${anyOf(FILLER)}`;
  formulas ??= new RegExp(`(?:${kinds}) `, 'gy');
  const words = `${message
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}'’-]+/gu, ' ')
    .trim()} `;
  const found = [...words.matchAll(formulas)];
  if (words !== ' ' && found.map(([phrase]) => phrase).join('') !== words) return 'request';
  const has = (kind: string): boolean => found.some(({ groups }) => groups?.[kind]);
  return has('yes') && !has('thanks') ? 'assent' : 'pleasantry';
}

const COURTESY = `you(?:'re| are) (?:very |most )?welcome, no (?:problem|worries), my pleasure, any ?time, of course, sure(?: thing)?,
  sounds good, certainly, absolutely, understood, (?:duly )?noted, got it, will do, ok(?:ay)?, alright, acknowledged, agreed, sorry,
  (?:my )?apologies, thanks?(?: you)?, hi(?: there)?, hello, hey, (?:good)?bye, cheers, ${PRAISE},
  you(?:'re| are) (?:absolutely |quite )?right, (?:good|great|fair) (?:question|point|catch|idea|call), de rien,
  avec plaisir, je vous en prie, gern geschehen, gerne?, bitte(?: schön| sehr)?, de nada, con gusto, prego, пожалуйста,
  не за что, どういたしまして, 不客气, 不用谢, 천만에요`;
const SIGN_OFF = `(?:i'm |i am |always )?(?:glad|happy) (?:to|i|it|that|we|you), (?:just |please )?let me know, feel free,
  (?:i )?hope (?:this|that|it), is there anything, anything else, (?:how|what) (?:else )?can i, have a (?:good|great|nice),
  see you, talk (?:to you )?(?:later|soon|tomorrow), good luck, happy coding, if (?:you (?:need|have) any|anything|there(?:'s| is) anything), don't hesitate,
  (?:i'm |i am )?sorry (?:about|for), i apologi[sz]e, thanks? (?:you )?for`;
const COURTESIES = new RegExp(`^(?:¡?${anyOf(COURTESY)}(?:\\s*[,.!:;—–。！、，]+\\s*| - |$))+`, 'i');
const SIGNS_OFF = new RegExp(`^${anyOf(SIGN_OFF)}\\b`, 'i');

const TAKES_NOTE = startLike(`understood, (?:duly )?noted, got it, will do, acknowledged, sorry, (?:my )?apologies,
  you(?:'re| are) (?:absolutely |quite )?right`);
const LONGEST_NOD = 140;

/** Whether an assistant's message only takes note of what it was told. */
export function isNod(message: string): boolean {
  return message.length <= LONGEST_NOD && TAKES_NOTE.test(message) && !givesCause(message);
}

/** An assistant's sentence without the courtesies that open it. Empty if there is nothing else to it. */
export function withoutCourtesies(sentence: string): string {
  const rest = sentence.replace(COURTESIES, '');
  if (SIGNS_OFF.test(rest) || !/[\p{L}\p{N}]/u.test(rest)) return '';
  return rest === sentence ? rest : rest.replace(/^[a-z](?=[a-z]*\b[ .!])/, (letter) => letter.toUpperCase());
}
