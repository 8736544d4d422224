import { anyOf, startLike, wordsLike } from '../../base/patterns.ts';

/** One way to put a standing instruction. */
export interface Wording {
  /** Its group, if it has one, is the instruction. Otherwise the whole sentence is. */
  pattern: RegExp;
  /** Rules out the wording's look-alikes. */
  holds?(instruction: string): boolean;
  /** Put before the instruction. */
  lead?: string;
  /** It may state a fact as well as a rule. */
  isFact?: boolean;
}

/** The instruction is what follows one of these phrases. */
const after = (phrases: string): RegExp => new RegExp(`^${anyOf(phrases)}(?:\\s*[,:—–]\\s*| )(.+)`, 'i');

/** The ways of working that people lay down rules for. "Don't show the banner" has none: it is about the product. */
const WORK = anyOf(`
  use, add, write, put, commit, (?:force.)?push, merge, rebase, squash, amend, deploy, run, edit, touch, modify,
  install, mock, hardcode, log, skip, ask, create, introduce, import, (?:re)?format, apologi[sz]e, swallow, bump`);
const WORKING = anyOf('using, editing, touching, modifying, rewriting, committing, mocking, hardcoding, skipping');
const DO_NOT = anyOf("don'?t, do not");
const PROJECT = anyOf('repo, repository, project, codebase, app, team');

/** Something in front of one's eyes, which a rule for all time does not point at. */
const AT_HAND = wordsLike(`
  it, that, this(?! ${PROJECT}), these, those, them, here, there, yet, now, line \\d+, option,
  the (?:first|second|third|last|other|same|\\w+ one)`);
const IN_GENERAL = wordsLike(`
  ever, anymore, everywhere, anywhere, every \\w+, any(?:thing)? \\w+, in all, for all, at all, unless i, on your own,
  without (?:\\w+ing|my|permission), in (?:this|our|the) ${PROJECT}`);
/** Says when the product should do something. */
const CONDITION = wordsLike(`
  (?:when|once|if|after|until|while) (?!you|i |we |\\w+ing)\\w+, on (?:the|mobile|desktop|\\d+)`);
const ONE_THING = /^(?:\S+ ){1,3}(?:the|an?) /i;
const DESCRIBES = startLike('the, it, this, that, with, \\w+ \\w+ (?:breaks|fails)');
const MUSES = wordsLike('might, may, maybe, could');

const isGeneral = (text: string): boolean => IN_GENERAL.test(text) || !(AT_HAND.test(text) || CONDITION.test(text));
/** "Don't use enums" is a rule, and "don't use the cache" a wish for now. */
const isOfAKind = (text: string): boolean => IN_GENERAL.test(text) || (isGeneral(text) && !ONE_THING.test(text));
/** "From now on the page is blank" tells nobody what to do. */
const isDirected = (text: string): boolean =>
  /\b(?:should|must)\b/i.test(text) || !(DESCRIBES.test(text) || MUSES.test(text));

/** After "always" and "never", these make a report and no order: "always fails", "never had". */
const NO_ORDER = anyOf(`
  mind, seen?, saw, heard, said, got, get, had, has, have (?:this|that), did, was, been, thought, knew, know, \\w+[^e]ed,
  \\w+[^s]s, the, an?, this, that, on, in, at, again, same, true, false, null, ending`);
const ALWAYS = `${anyOf(`always, never(?:,? ever)?, only ever, ${DO_NOT} ever`)} (?!${NO_ORDER}\\b)\\w`;
const ADDRESS = anyOf(`
  we, (?:you|we) (?:should|must|need to|have to), i (?:want|need|expect|'d like) you to, try to,
  (?:make|be) sure (?:to|(?:that )?(?:you|we)), (?:can|could|would) you(?: please)?`);
export const RULE: RegExp = new RegExp(`^(?:${ADDRESS} )?${ALWAYS}`, 'i');

const REMEMBER = after(`
  (?:remember|don't forget|(?:keep|bear) in mind)(?: that|(?=[:,])), for (?:future reference|the future|the record),
  you know for (?:next time|the future), merk dir`);
const RECURS = wordsLike('every, each, whenever, before \\w+ing, before you');
const REMEMBER_ELSEWHERE = anyOf('覚えて(?:おいて|て)(?:ください)?, 今後は, これからは, 请?记住, 以后[都请], запомни');
const ONWARDS = anyOf('from (?:now|here) on(?:wards?| out)?, (?:going|moving) forward, in (?:the )?future, henceforth');
const FROM_NOW_ON = after(`
  ${ONWARDS}, next time(?=,| please| ${WORK}| don't| you), as a (?:general )?rule(?: of thumb)?,
  (?:new |house |general )?rule(?: of thumb)?(?=:), ab (?:jetzt|sofort), à partir de maintenant, désormais,
  a partir de ahora, de ahora en adelante`);

/** "Remember that …", "From now on …" */
const ANNOUNCED: Wording[] = [
  { pattern: REMEMBER, isFact: true },
  { pattern: after("remember(?: to)?, don't forget to"), holds: (text) => RULE.test(text) || RECURS.test(text) },
  { pattern: new RegExp(`^${REMEMBER_ELSEWHERE}[、，,:：。\\s]*(.+)`, 'i') },
  { pattern: FROM_NOW_ON, holds: isDirected },
  { pattern: new RegExp(`^(.+?),? ${ONWARDS}[.!]*$`, 'i'), holds: isDirected },
];

const TELL = anyOf('tell you, told you, say(?: it| this)?, said, ask(?:ed)?(?: you)?, repeat(?: myself| this)?');
const TOLD = anyOf(`
  i(?:'ve| have)?(?: already| just)? (?:told|asked) you(?: before| already| twice| again| (?:\\w+ ){1,2}times)?,
  i keep (?:telling|asking) you, (?:didn't|haven't) i ${TELL},
  how (?:many times|often) (?:do|must|have|did) i(?: have to| need to)? ${TELL}`);
const SAID = anyOf(`${TOLD}, (?:as |like )?i(?:'ve| have)?(?: already)? said(?: before)?`);
const KEEPS = anyOf('why (?:do|must) you keep, you keep, why are you (?:still|always)');
/** What happens to an agent, and is not up to it. */
const SUFFERS = anyOf(
  'getting, seeing, hitting, having, receiving, failing, crashing, timing out, running (?:into|out)',
);
const STOP = '(?:(?:can|could|would|will) you (?:please )?)?(?:stop|quit)';
const FORBIDS = wordsLike("not, never, always, don't");
const isShouted = (text: string): boolean => text === text.toUpperCase();

/** "I told you …", "Why do you keep …", "Stop …" */
const FRUSTRATED: Wording[] = [
  { pattern: after(`${TOLD} (?:not to|to not)`), lead: 'Do not ', holds: isGeneral },
  { pattern: after(`${TOLD} to`), holds: isGeneral },
  { pattern: after(`${SAID}(?: that|(?=[:,?])|(?= (?:no|we|never|always|don't|use) ))`), holds: isGeneral },
  { pattern: after('for the (?:\\w+th|second|third|last) time'), holds: isGeneral },
  { pattern: after('(?:once |yet )?again(?=[:,])'), holds: (text) => isGeneral(text) && FORBIDS.test(text) },
  { pattern: after('(?:why do )?you (?:keep|always) (?:forget|forgetting) to'), lead: 'Always ' },
  { pattern: after(`${KEEPS}(?: on)?(?= \\w+ing )(?! ${SUFFERS} )`), lead: 'Stop ', holds: isGeneral },
  { pattern: after(`${STOP}(?= ${WORKING} )`), lead: 'Stop ', holds: isGeneral },
  { pattern: after(`${STOP}(?= \\w+ing\\b(?! and | on ))`), lead: 'Stop ', holds: isOfAKind },
  { pattern: startLike("i (?:hate|don't like|can't stand) (?:it )?when you") },
];

const WHENEVER = startLike(`
  (?:whenever|(?:every|each|any) time) you, when (?:you )?(?:write|writing|adding|creating|editing|naming|committing),
  (?:when|before|after) you [^,]+,\\s(?:always|never), under no circumstances`);
const FORBIDDEN = startLike(`${DO_NOT} ${WORK}, i ${DO_NOT} want you to, avoid, no more(?= \\w+ (?:for|in) )`);
const PREFERRED = startLike(`
  i(?: really| much| generally| usually| always)? prefer(?! the | to (?:finish|wait|leave|keep|go)),
  i(?:'d| would) (?:rather|prefer(?: that| it if)?) you, i never want, i like (?:my|\\w+ \\w+s),
  (?:prefer|favou?r) (?!is ).+ (?:over|to|rather than), by default,\\s${WORK}`);
const HOUSE_RULE = startLike(`
  we ${DO_NOT} (?:use|allow|support|write|commit), in (?:this|our) ${PROJECT},? (?:we|all|always|never|use|don't),
  we (?:only )?(?:use|write|prefer) .+\\b(?:not|instead of|here|in this ${PROJECT})`);

/** "Never …", "I prefer …", "We use …" */
const PLAIN: Wording[] = [
  { pattern: RULE },
  { pattern: new RegExp(`, (?:but|and) (?:please )?(${ALWAYS}.+)`, 'i'), holds: (text) => !CONDITION.test(text) },
  { pattern: WHENEVER },
  { pattern: FORBIDDEN, holds: isOfAKind },
  { pattern: startLike('use .+ (?:everywhere|in all|for all new|never), only use, no .+,\\sever') },
  { pattern: PREFERRED, holds: (text) => isGeneral(text.replace(/ (?:that|it if) you/, '')) },
  { pattern: startLike('(?:our|the team) (?:convention|policy|rule|standard|style)s? (?:is|are)'), isFact: true },
  { pattern: HOUSE_RULE },
  { pattern: startLike('(?!(?:the|this|that|it) )(?:\\w+ ){1,3}(?:must|should) (?:always|never)') },
  { pattern: startLike('use, no(?! more)'), holds: (text) => isShouted(text) && isOfAKind(text) },
];

/** The first that matches a sentence decides. */
export const WORDINGS: Wording[] = [...ANNOUNCED, ...FRUSTRATED, ...PLAIN];
