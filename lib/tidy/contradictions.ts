import { proseOf } from '../graph/facts.ts';
import { tokenize, topicTerms } from '../text/analyze.ts';

export interface Claimant {
  title: string;
  body: string;
}

/** A sentence as its telling terms, in order. */
export interface Claim {
  sentence: string;
  terms: string[];
  /** The terms that could be a value: numbers, names, and what a verb of choosing leads to. */
  values: Set<string>;
  isNegated: boolean;
}

/** Longer notes hedge and give context, so that a sentence of theirs cannot be judged alone. */
export const LONGEST_NOTE = 600;
const NEGATION = /\b(?:not|never|no|cannot|without|stopped|avoid)\b|n['’]t\b/i;
// Words that only say that something is new, or how strongly it holds.
const FILLER =
  /\b(?:now|any ?more|longer|instead|currently|always|never|cannot|stopped|avoid|new|old|actually|today)\b|\b\w+n['’]t\b/gi;
const CHOOSING = /\b(?:is|are|uses?|using|prefers?|chose|on|in|with|to|at|by) (?:an? |the )?$/i;

export function claimsIn(body: string): Claim[] {
  return (body.length > LONGEST_NOTE ? [] : proseOf(body)).flatMap((sentence) => {
    const text = sentence.replace(FILLER, '');
    const tokens = tokenize(text);
    const forms = tokens.filter(({ role }) => role === 'form');
    // A version or a host name is one value, not several.
    const telling = tokens
      .filter((token) => token.role === 'word' && !token.stop)
      .map((token) => forms.find(({ start, end }) => start <= token.start && token.end <= end) ?? token);
    const values = telling
      .slice(1)
      .filter(
        ({ start, end }) =>
          /^[A-Z]|\d/.test(text.slice(start, end)) || CHOOSING.test(text.slice(0, start).replaceAll('`', '')),
      );
    const terms = [...new Set(telling.map(({ term }) => term))];
    const isStatement = terms.length >= 2 && terms.length <= 14 && !sentence.endsWith('?');
    return isStatement
      ? [{ sentence, terms, values: new Set(values.map(({ term }) => term)), isNegated: NEGATION.test(sentence) }]
      : [];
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
  const onlyIn = (one: Claim, other: Claim): string[] => one.terms.filter((term) => !other.terms.includes(term));
  const [[valueOfA, ...restOfA], [valueOfB, ...restOfB]] = [onlyIn(a, b), onlyIn(b, a)];
  if (valueOfA === undefined && valueOfB === undefined) return a.isNegated !== b.isNegated;
  // "Not on Friday" and "not on Monday" can both hold, and so can "not X" and "Y".
  return (
    !a.isNegated &&
    !b.isNegated &&
    restOfA.length + restOfB.length === 0 &&
    a.values.has(valueOfA ?? '') &&
    b.values.has(valueOfB ?? '')
  );
}

/** Two sentences, one of each note, that have one subject and another value, or of which one denies the other. */
export function contradictionBetween(a: Claimant, b: Claimant): [string, string] | undefined {
  const [ofA, ofB] = [claimsIn(a.body), claimsIn(b.body)];
  for (const first of ofA) {
    // A note that says both is listing, not contradicting.
    const second = ofB.find(
      (other) =>
        areAtOdds(first, other) &&
        !ofB.some(({ sentence }) => sentence === first.sentence) &&
        !ofA.some(({ sentence }) => sentence === other.sentence),
    );
    if (second && !hasOwnSubjects(a, b, first)) return [first.sentence, second.sentence];
  }
  return undefined;
}

/** "The port is 80" says what it is about only in its title. */
function hasOwnSubjects(a: Claimant, b: Claimant, { terms }: Claim): boolean {
  const [ofA, ofB] = [a, b].map(({ title, body }) => {
    const said = topicTerms(body);
    return [...topicTerms(title.replace(FILLER, ''))]
      .filter((term) => !said.has(term))
      .sort()
      .join();
  });
  return terms.length < 4 && Boolean(ofA && ofB) && ofA !== ofB;
}
