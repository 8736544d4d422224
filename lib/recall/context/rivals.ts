import type { Ranked } from '../../engine/rank/score.ts';
import { overlap } from '../../engine/text/analyze.ts';
import { areRivals, wordsIn } from '../../engine/text/rivals.ts';
import type { ClearedText, SeenNote } from '../../store/gate/cleared.ts';
import type { View } from '../../store/gate/view.ts';
import { contradictionBetween } from '../compare/contradictions.ts';
import { dateOf } from '../search/filter.ts';
import { claimTerms } from '../search/similar.ts';

/** A relevant note, and how it stands to the others. */
export interface Contender {
  entry: Ranked;
  note: SeenNote;
  /** Its best passage, and what that says. */
  text: ClearedText;
  terms: Set<string>;
  /** From when it holds. */
  time: number;
  /** Set when another note of the pack disagrees with it. */
  dispute?: 'older' | 'newer';
  /** The better match that it is placed in front of, being newer. */
  replaces?: Contender;
}

const SAME_CLAIM = 0.7;
/** Notes with less in common than this are not read for a contradiction. */
const SAME_SUBJECT = 0.25;
/** A newer note that answers much worse is about something else, as the next entry of a series is. */
const LEAST_SCORE_SHARE = 0.5;
const NEGATION =
  /^(?:not?|never|none|nor|neither|cannot|without|.+n['’]t|nicht|kein.*|nie|ohne|ne|n['’].+|pas|jamais|sans|nunca|sin|não|sem|non|mai|niet|geen|inte|ikke|не|нет|ни|без|değil|yok|لا|لم|لن|ليس|नहीं|不|没|無|无)$/iu;
const NUMBER_WORD = /^(?:zero|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|once|twice|half)$/i;
/** Capitals, digits, or the marks of code. */
const NAME_OR_NUMBER = /[\p{Lu}\p{N}_/]/u;

export function contenderOf(entry: Ranked, view: View): Contender {
  const note = view.note(entry.note);
  const { text } = view.passage(note, entry.passage);
  return { entry, note, text, terms: claimTerms(note.title, text), time: note.validFrom ?? dateOf(note, view) };
}

/** A text's numbers, names and negations, in order. A capital that only starts a sentence in `other` makes no name. */
function particularsOf(text: string, other: string): string {
  const plain = new Set(wordsIn(other).filter((word) => word === word.toLowerCase() && !NAME_OR_NUMBER.test(word)));
  const isName = (word: string): boolean => NAME_OR_NUMBER.test(word) && !plain.has(word.toLowerCase());
  return wordsIn(text)
    .filter((word) => isName(word) || NEGATION.test(word) || NUMBER_WORD.test(word))
    .join(' ');
}

function relationOf(a: Contender, b: Contender): 'copy' | 'rival' | undefined {
  const shared = overlap(a.terms, b.terms);
  if (shared < SAME_SUBJECT) return undefined;
  if (contradictionBetween({ title: a.note.title, body: a.text }, { title: b.note.title, body: b.text }))
    return 'rival';
  const differs = particularsOf(a.text, b.text) !== particularsOf(b.text, a.text);
  if (differs) return areRivals(a.text, b.text) ? 'rival' : undefined;
  return shared >= SAME_CLAIM ? 'copy' : undefined;
}

/**
 * Of notes that say the same, only the newest stays, in the place of the best. Of notes that disagree all stay, and
 * the newest moves in front. `isLong` tells a note that has more to give than the passage that was compared.
 */
export function settleRivals(contenders: Contender[], isLong: (note: SeenNote) => boolean): Contender[] {
  const settled: Contender[] = [];
  for (const next of contenders) {
    const relations = settled.map((known) => relationOf(known, next));
    const copy = settled[relations.indexOf('copy')];
    if (copy && next.time <= copy.time && (!isLong(next.note) || next.note.title === copy.note.title)) continue;
    if (copy && !isLong(copy.note) && !isLong(next.note)) {
      Object.assign(copy, next, { entry: { ...next.entry, score: copy.entry.score } });
      continue;
    }
    const rivals = settled.filter((_, at) => relations[at] === 'rival');
    for (const rival of rivals) {
      const [older, newer] = rival.time < next.time ? [rival, next] : [next, rival];
      older.dispute = older.time < newer.time ? 'older' : (older.dispute ?? 'newer');
      newer.dispute ??= 'newer';
    }
    next.replaces = rivals.find(
      ({ time, entry }) => time < next.time && next.entry.score >= LEAST_SCORE_SHARE * entry.score,
    );
    settled.splice(next.replaces ? settled.indexOf(next.replaces) : settled.length, 0, next);
  }
  return settled;
}
