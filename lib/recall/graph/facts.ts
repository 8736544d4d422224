import { oneLine } from '../../base/strings.ts';
import { sentencesOf } from '../../engine/text/budget.ts';

export interface Statement {
  subject: string;
  relation: string;
  object: string;
}

const PASSIVE =
  '(?:is|are|was|were) (?:owned|maintained|led|managed|used|replaced|written|built|hosted|run|stored|deployed|based) (?:by|on|in|to|at|with)';
const PHRASAL =
  '(?:depends?|relies|rely|runs?|works?|lives?|reports?|belongs?|listens?|talks?|moved|migrated|switched) (?:on|in|at|for|with|to)|(?:is|are) part of';
const PLAIN =
  'owns|maintains|leads|manages|uses|needs|requires|replaces|replaced|prefers|chose|wrote|created|calls|stores|supports|is an?|is the';
const STATEMENT = new RegExp(
  `^(?:[-*] )?(.{2,60}?) (${PASSIVE}|${PHRASAL}|${PLAIN}) (.{2,80}?)(?:[.!;,:] |[.!]?$| (?:because|since|for|when|which|and|but|so|to) )`,
);
const NO_SUBJECT =
  /^(?:it|this|that|they|he|she|there|if|when|which|who|what|each|you|there)\b|[,:;(]|\b(?:not|never|no|that|which|who|to|can|will|may)\b/i;

/** Sentences of prose, with their wikilinks but without other markup. */
export function proseOf(body: string): string[] {
  const prose = body.replace(/^ *```[\s\S]*?^ *```|^#{1,6} .*|^\|.*|\*\*|\]\([^)]*\)|(?<!\[)\[(?!\[)/gm, '');
  return sentencesOf(prose).map(oneLine);
}

function bare(phrase: string): string {
  return phrase
    .replace(/\[\[(?:[^[\]|#]*\/)?([^[\]|#]+)[^[\]]*\]\]/g, '$1')
    .replace(/`|^(?:the|our|an?) /gi, '')
    .trim();
}

/** "Ada owns the billing service", if the sentence is as simple as that. English only. */
export function statementIn(sentence: string): Statement | undefined {
  const [, subject = '', relation, object = ''] = STATEMENT.exec(sentence) ?? [];
  const isShort = (phrase: string): boolean => bare(phrase).split(' ').length <= 5;
  if (!relation || sentence.endsWith('?') || NO_SUBJECT.test(subject) || !isShort(subject) || !isShort(object))
    return undefined;
  return { subject: bare(subject), relation: relation.replace(/^is an$/, 'is a'), object: bare(object) };
}
