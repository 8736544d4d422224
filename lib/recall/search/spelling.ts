import SearchableMap from 'minisearch/SearchableMap';
import { fold } from '../../base/fold.ts';
import type { QueryTerm } from '../../engine/rank/query.ts';
import { termFinder } from '../../engine/text/analyze.ts';
import type { View } from '../../store/gate/view.ts';
import type { NoteIndex } from '../../store/index/note-index.ts';
import { textsOf } from '../../store/note/properties.ts';

const MOST_NOTES_READ = 3;

/** The question with each unknown word replaced by the nearest one in the vault, if any has one. */
export function suggestSpelling(
  question: string,
  unknown: QueryTerm[],
  view: View,
  accept: (note: number) => boolean,
): string | undefined {
  let suggestion = question;
  for (const { term, typed } of unknown) {
    for (const candidate of nearestTerms(term, fold(typed), view.index)) {
      const word = asWritten(candidate, view, accept);
      if (word === undefined) continue;
      suggestion = suggestion.replace(typed, () => word);
      break;
    }
  }
  return suggestion === question ? undefined : suggestion;
}

/** The index holds stems, also of words that the reader may not have. A note shows how, and whether, it is written. */
function asWritten(stem: string, view: View, accept: (note: number) => boolean): string | undefined {
  const holders = Array.from(view.index.corpus.postings(stem)?.notes ?? []).filter(accept);
  for (const number of holders.slice(0, MOST_NOTES_READ)) {
    const note = view.note(number);
    const text = [note.title, view.body(note), ...textsOf(view.properties(note)), note.path].join('\n');
    const [token] = termFinder([stem])(text);
    if (token) return text.slice(token.start, token.end).toLowerCase();
  }
  return undefined;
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
