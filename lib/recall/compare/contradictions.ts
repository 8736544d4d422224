import { tokenize, topicTerms } from '../../engine/text/analyze.ts';
import { proseOf } from '../graph/facts.ts';
import { areInSeries, hasName, ownTitleWords } from './titles.ts';

export interface Claimant {
  title: string;
  body: string;
}

/** A sentence as its telling terms, in order. */
export interface Claim {
  sentence: string;
  terms: string[];
  /** The terms that could be a value: numbers, names, and what a verb of choosing leads to. None is in the subject. */
  values: Set<string>;
  isNegated: boolean;
}

/** Longer notes hedge and give context, so that a sentence of theirs cannot be judged alone. */
export const LONGEST_NOTE = 600;
/** A note with more sentences than this is a page about its title, and each sentence is read under it. */
const LONGEST_REMARK = 2;
const NEGATIONS = /\b(?:not|never|no|cannot|without|stopped|avoid)\b|n['’]t\b/gi;
// Words that only say that something is new, or how strongly it holds.
const FILLER =
  /\b(?:now|any ?more|longer|instead|currently|always|never|cannot|stopped|avoid|new|old|actually|today)\b|\b\w+n['’]t\b/gi;
const CHOOSING = /\b(?:is|are|uses?|using|prefers?|chose|on|in|with|to|at|by) (?:an? |the )?$/i;
/** What comes before the first of these is the subject. */
const PREDICATE = /\b(?:is|are|has|have|uses?|using|prefers?|chose|on|in|with|to|at|by|every)\b|: |=/i;
const MAIN_VERB = /\b(?:is|are|has|have)\b/i;
/** "Redis in staging": after a value, these say where it holds. */
const SCOPE = /\b(?:for|in|of|from) (?:an? |the )?$/i;
/** Search drops these words, but they change what is claimed. */
const QUALIFIERS = /\b(?:before|after|during|until|under|over|only|all|if|when)\b/gi;
const HEDGE = /\b(?:some|sometimes|may|might|could|maybe)\b/i;
/** Such a sentence leaves room for other values. */
const ONE_OF_MANY = /\b(?:also|too|can|see|supports?|includes?|contains?|likes?|works? (?:with|on|in))\b/i;
/** What happened once can happen again. "Is owned" is a state, and "moved" a change of state. */
const EVENT =
  /\b(?:was|were|had|met|went|(?<!\b(?:is|are|be) (?:\w+ )?)(?!moved|switched|changed|decided)\w{2,}[^e\W]ed)\b/i;
const MARKUP = /\{\{|<\/?[a-z]+>/;

function sentencesIn(body: string): string[] {
  // A line that is wrapped by hand goes on in the next.
  return proseOf(body.replace(/(?<=[\p{L},`])\n(?=\p{Ll})/gu, ' '));
}

/** A version or a host name is one token, not several. */
function tellingTokens(text: string): ReturnType<typeof tokenize> {
  const tokens = tokenize(text);
  const forms = tokens.filter(({ role }) => role === 'form');
  return tokens
    .filter((token) => token.role === 'word' && !token.stop)
    .map((token) => forms.find(({ start, end }) => start <= token.start && token.end <= end) ?? token);
}

function valuesIn(text: string): Set<string> {
  const values = new Set<string>();
  if (ONE_OF_MANY.test(text) || EVENT.test(text)) return values;
  for (const { term, start, end } of tellingTokens(text).slice(1)) {
    const [before, word] = [text.slice(0, start).replaceAll('`', ''), text.slice(start, end)];
    const isSubject = !PREDICATE.test(before) || (!MAIN_VERB.test(before) && MAIN_VERB.test(text.slice(end)));
    const isNumber = /\d/.test(word);
    const isScope = !isNumber && SCOPE.test(before) && /\b(?:uses?|using|prefers?)\b/i.test(before);
    if (!isSubject && !isScope && (isNumber || /^[A-Z]/.test(word) || CHOOSING.test(before))) values.add(term);
  }
  return values;
}

export function isNegated(text: string): boolean {
  // "Never without a review" affirms.
  return (text.match(NEGATIONS)?.length ?? 0) % 2 === 1;
}

export function claimsIn(body: string): Claim[] {
  if (body.length > LONGEST_NOTE) return [];
  return sentencesIn(body).flatMap((sentence) => {
    if (sentence.endsWith('?') || HEDGE.test(sentence.replace(/\bMay\b/, '')) || MARKUP.test(sentence)) return [];
    // With a dot, a time of day is one token.
    const text = sentence
      .replace(FILLER, '')
      .replace(/ +/g, ' ')
      .replace(/(?<=\d):(?=\d)/g, '.');
    const terms = [...new Set(tellingTokens(text.replace(NEGATIONS, '')).map(({ term }) => term))];
    if (terms.length < 2 || terms.length > 14) return [];
    return [{ sentence, terms, values: valuesIn(text), isNegated: isNegated(sentence) }];
  });
}

/** Equal for two claims that may be at odds: all of the terms, or all but one value. */
export function keysOf({ terms, values }: Claim): string[] {
  const keyWithout = (left: string): string =>
    terms
      .filter((term) => term !== left)
      .sort()
      .join(' ');
  return [keyWithout(''), ...[...values].map((value) => `${keyWithout(value)} ?`)];
}

function areAtOdds(a: Claim, b: Claim): boolean {
  const qualifiersOf = ({ sentence }: Claim): string => String(sentence.toLowerCase().match(QUALIFIERS));
  if (qualifiersOf(a) !== qualifiersOf(b)) return false;
  // In order, since "A needs B" and "B does not need A" agree.
  if (a.terms.join() === b.terms.join()) return a.isNegated !== b.isNegated;
  // "Not on Friday" and "not on Monday" can both hold, and so can "not X" and "Y".
  if (a.isNegated || b.isNegated) return false;
  const hasOneOtherValue = (own: Claim, other: Claim): boolean => {
    const [term, ...rest] = own.terms.filter((one) => !other.terms.includes(one));
    return term !== undefined && rest.length === 0 && own.values.has(term);
  };
  return hasOneOtherValue(a, b) && hasOneOtherValue(b, a);
}

/** Two sentences, one of each note, that have one subject and another value, or of which one denies the other. */
export function contradictionBetween(
  a: Claimant,
  b: Claimant,
  claimsOf: typeof claimsIn = claimsIn,
): [string, string] | undefined {
  const [ofA, ofB] = [claimsOf(a.body), claimsOf(b.body)];
  // A note that says both is listing, not contradicting.
  const onlyIn = (own: Claim[], other: Claim[]): Claim[] =>
    own.filter((claim) => !other.some(({ sentence }) => sentence === claim.sentence));
  const rivals = onlyIn(ofB, ofA);
  for (const first of onlyIn(ofA, ofB)) {
    const second = rivals.find((other) => areAtOdds(first, other));
    if (second && !hasOwnSubjects(a, b, first)) return [first.sentence, second.sentence];
  }
  return undefined;
}

/** "The port is 80" says what it is about only in its title, and so does a sentence in a longer page. */
function hasOwnSubjects(a: Claimant, b: Claimant, { terms }: Claim): boolean {
  if (!hasName(a) || !hasName(b)) return false;
  if (areInSeries(a, b)) return true;
  if ([a, b].every(({ body }) => sentencesIn(body).length > LONGEST_REMARK))
    return ownTitleWords(a, b).length + ownTitleWords(b, a).length > 0;
  const [ofA, ofB] = [a, b].map(unsaidTitleTerms);
  return terms.length < 4 && Boolean(ofA && ofB) && ofA !== ofB;
}

function unsaidTitleTerms({ title, body }: Claimant): string {
  const said = topicTerms(body);
  const terms = [...topicTerms(title.replace(FILLER, ''))];
  return terms
    .filter((term) => !said.has(term))
    .sort()
    .join();
}
