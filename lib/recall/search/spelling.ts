import SearchableMap from 'minisearch/SearchableMap';
import { fold } from '../../base/fold.ts';
import type { QueryTerm } from '../../engine/rank/query.ts';
import { termFinder } from '../../engine/text/analyze.ts';
import type { NoteIndex } from '../../store/index/note-index.ts';
import { fileText, type NoteReader } from './passage-text.ts';

/** The question with each unknown word replaced by the nearest one in the vault, if any has one. */
export function suggestSpelling(
  question: string,
  unknown: QueryTerm[],
  index: NoteIndex,
  read: NoteReader,
  accept: (note: number) => boolean,
): string | undefined {
  let suggestion = question;
  for (const { term, typed } of unknown) {
    for (const candidate of nearestTerms(term, fold(typed), index)) {
      const holder = Array.from(index.corpus.postings(candidate)?.notes ?? []).find(accept);
      if (holder === undefined) continue;
      // The index holds stems. A note that has this one shows how the word is written.
      const text = `${index.note(holder).title}\n${fileText(read, index.catalog.path(holder))}`;
      const [token] = termFinder([candidate])(text);
      suggestion = suggestion.replace(typed, () =>
        token ? text.slice(token.start, token.end).toLowerCase() : candidate,
      );
      break;
    }
  }
  return suggestion === question ? undefined : suggestion;
}

function vocabularies(): Map<string, SearchableMap<true>> {
  return new Map();
}

/** Nearest first, then commonest. A slip in the first letter counts only if it is the only one, and nothing else is near. */
function nearestTerms(stem: string, word: string, index: NoteIndex): string[] {
  const near = (initials: string): [string, number][] =>
    [...initials].flatMap((initial) =>
      // A misspelt ending defeats the stemmer, so the word is also tried with its last letters cut.
      [...new Set([stem, word.slice(0, Math.max(5, word.length - 3))])].flatMap((form, cuts) =>
        [...vocabulary(initial, index).fuzzyGet(form, form.length > 4 && cuts === 0 ? 2 : 1)].map(
          ([term, [, distance]]): [string, number] => [term, isSwap(term, form) ? 1 + cuts : distance + cuts],
        ),
      ),
    );
  const [first = '', second = ''] = stem;
  const sameInitial = near(first);
  const found = sameInitial.length > 0 ? sameInitial : near(second).filter(([, slips]) => slips <= 1);
  const frequency = (term: string): number => index.corpus.postings(term)?.noteCount ?? 0;
  return found.sort(([a, left], [b, right]) => left - right || frequency(b) - frequency(a)).map(([term]) => term);
}

function isSwap(a: string, b: string): boolean {
  return [...a].sort().join('') === [...b].sort().join('');
}

function vocabulary(initial: string, index: NoteIndex): SearchableMap<true> {
  const known = index.derived(vocabularies);
  let terms = known.get(initial);
  if (!terms) {
    const words = index.corpus.termsStartingWith(initial).filter((term) => !/[\d_.-]/.test(term));
    terms = SearchableMap.from(words.map((word): [string, true] => [word, true]));
    known.set(initial, terms);
  }
  return terms;
}
