import { ANALYZER, type Analyzer, tokenize } from '../text/analyze.ts';
import { STOP_WORDS } from '../text/stop-words.ts';
import type { Query, QueryTerm } from './query.ts';

// Only short forms that mean one thing to nearly everyone.
const BUILT_IN = `pg,postgres,postgresql k8s,kubernetes db,database js,javascript ts,typescript py,python repo,repository
config,configuration env,environment auth,authentication docs,documentation prod,production deps,dependencies
dir,directory,folder mongo,mongodb i18n,internationalization a11y,accessibility perf,performance regex,regexp,regular+expression
pr,pull+request ci,continuous+integration cli,command+line ui,user+interface sso,single+sign+on 2fa,mfa,two+factor
llm,language+model vm,virtual+machine oom,out+of+memory login,log+in,sign+in`;

const SYNONYM_WEIGHT = 0.7;

/** Each group's members, as the words of each. */
type Groups = string[][][];

function analysed(groups: string[][], analyzer: Analyzer): Groups {
  const wordsOf = (text: string): string[] =>
    tokenize(text, analyzer)
      .filter(({ role }) => role === 'word')
      .map(({ term }) => term);
  return groups.map((group) => group.map(wordsOf).filter((words) => words.length > 0));
}

const BUILT_IN_GROUPS = BUILT_IN.split(/\s/).map((group) =>
  group.split(',').map((member) => member.replaceAll('+', ' ')),
);

/** Adds the one-word synonyms of the query's words and word sequences, and the words of longer ones. */
export function withSynonyms(query: Query, own: string[][] = [], analyzer: Analyzer = ANALYZER): Query {
  const asked = new Map(query.terms.map((term) => [term.term, term]));
  // Analysing the whole list would cost a short process more than its search.
  const starts = new Set(query.terms.map(({ term }) => term.slice(0, 4)));
  const likely = BUILT_IN_GROUPS.filter((group) =>
    group.some((member) => [2, 3, 4].some((length) => starts.has(member.slice(0, length)))),
  );
  const added = new Map<string, QueryTerm>();
  const isAskedInOrder = (words: string[]): boolean => {
    const start = asked.get(words[0] ?? '')?.position;
    return start !== undefined && words.every((word, step) => asked.get(word)?.position === start + step);
  };
  for (const group of analysed([...likely, ...own], analyzer)) {
    const typed = group.find(isAskedInOrder);
    if (!typed) continue;
    for (const words of group) {
      for (const term of words.filter((word) => !asked.has(word) && !STOP_WORDS.has(word))) {
        added.set(term, { term, typed: term, weight: SYNONYM_WEIGHT / words.length ** 2, synonymOf: typed });
      }
    }
  }
  return { ...query, terms: [...query.terms, ...added.values()] };
}
