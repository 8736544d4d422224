import type { Clause } from '../../engine/rank/clauses.ts';
import { FIELDS, FIRST_PASSAGE_ZONE, type Postings, zoneOf } from '../../engine/rank/corpus.ts';
import type { Query } from '../../engine/rank/query.ts';
import { topicTerms } from '../../engine/text/analyze.ts';
import type { NoteIndex } from '../../store/index/note-index.ts';
import { type Concern, concernsOf } from './concerns.ts';
import { isCaptured } from './conversations.ts';
import { subjectWords, type Word, worthAmong } from './relevance.ts';
import { specificity } from './vocabulary.ts';

/** How surely one passage is about a prompt. One specific word, which is all that the prompt says, gives about 1. */
export interface Evidence {
  passage: number;
  strength: number;
}

/** A word of a note's name says what the note is about, where one in its text may be in passing. */
const IN_NAME = 1.6;
/** What is added for two words that stand together, for a shared concern, and for a title that is said whole. */
const BONUS = { phrase: 0.3, concern: 0.8, title: 1 };
/** One ordinary word may be shared by chance, and several specific ones hardly are. */
const AGREEMENT = { least: 0.45, perWord: 0.4, most: 1.2 };
/** A word that no note has counts this much against a note, and one that only raises its concern this much for it. */
const SURENESS = { unknown: 0.6, concern: 0.7 };
/** Much of a long prompt is background, so the share that a note explains counts only gently. */
const SHARE = { power: 0.3, least: 0.15 };
const TITLE_ZONE = FIELDS.indexOf('title');
const NAME_ZONES = [TITLE_ZONE, FIELDS.indexOf('aliases'), FIELDS.indexOf('tags')];
/** Words this close in both the prompt and the note are one phrase. */
const PHRASE_REACH = 2;
/** A word that more notes have is common, whichever they are. */
const MOST_COUNTED = 2000;

interface Match {
  word: Word;
  sureness: number;
  places: number[];
}

function matchesIn(words: Word[], note: number): Match[] {
  return words.flatMap((word) =>
    word.lists.flatMap(({ postings, sureness }) => {
      const places = postings.placesIn(note);
      return places.length > 0 ? [{ word, sureness, places }] : [];
    }),
  );
}

function isPhrase(first: Match, second: Match): boolean {
  const gap = (second.word.position ?? 0) - (first.word.position ?? Number.POSITIVE_INFINITY);
  if (gap <= 0 || gap > PHRASE_REACH || first.word.worth + second.word.worth === 0) return false;
  const places = new Set(second.places);
  return first.places.some((place) => places.has(place + gap) || places.has(place + 1));
}

/** `one-way` and `depot_id` say more than their parts. A file's name says no more, since its ending is a common one. */
function compoundsIn({ terms }: Query, { corpus }: NoteIndex): Word[] {
  return terms.flatMap(({ term, position }) => {
    const postings = position === undefined && /\w[-_]\w/.test(term) && corpus.postings(term);
    if (!postings) return [];
    return [{ term, lists: [{ postings, sureness: 1 }], worth: worthAmong(postings.noteCount, corpus.noteCount) }];
  });
}

/** Conversations repeat a project's words, which must not make those count less for the notes that people wrote. */
function amongWritten(words: Word[], { catalog, corpus }: NoteIndex): Word[] {
  const counts = (note: number): boolean => isCaptured(catalog.path(note)) && catalog.isInUse(note);
  const written = corpus.noteCount - catalog.notes().filter(counts).length;
  const writtenWith = ({ notes, noteCount }: Postings): number =>
    noteCount - (noteCount > MOST_COUNTED ? 0 : Array.from(notes).filter(counts).length);
  return words.map((word) => {
    const own = corpus.postings(word.term);
    const lists = word.lists.filter(({ postings }) => writtenWith(postings) > 0);
    return { ...word, lists, worth: worthAmong(own ? writtenWith(own) : 0, written) };
  });
}

/** Weighs a prompt's words for a pack that nobody asked for, where a chance word must not be enough. */
export class Scales {
  readonly concerns: Concern[];
  private readonly index: NoteIndex;
  private readonly forNotes: Word[];
  private readonly forConversations: Word[];

  constructor(query: Query, clauses: Clause[], index: NoteIndex) {
    this.index = index;
    const words = [...subjectWords(query, clauses, index), ...compoundsIn(query, index)];
    const terms = words.map(({ term }) => term);
    const specificityOf = specificity(terms);
    const weighed = (word: Word): Word => ({ ...word, worth: specificityOf(word.term) * word.worth });
    this.forNotes = amongWritten(words, index).map(weighed);
    this.forConversations = words.map(weighed);
    this.concerns = concernsOf(terms, index);
  }

  /** Whether the prompt has any word that could name a subject. */
  get hasSubject(): boolean {
    return this.forNotes.some(({ worth }) => worth > 0);
  }

  /** For each passage that has a word of the prompt, the strongest first. */
  weigh(number: number): Evidence[] {
    const { type, title } = this.index.note(number);
    const isConversation = type === 'session';
    const words = isConversation ? this.forConversations : this.forNotes;
    const matches = matchesIn(words, number);
    // A conversation is named for its first request, which says nothing of the others.
    const names = isConversation ? [] : NAME_ZONES;
    const raised = this.concerns.filter(({ notes }) => notes.includes(number));
    const named = !isConversation && isSaidWhole(title, matches) ? BONUS.title : 0;
    const zones = new Set([FIRST_PASSAGE_ZONE, ...matches.flatMap(({ places }) => places.map(zoneOf))]);
    return [...zones]
      .filter((zone) => zone >= FIRST_PASSAGE_ZONE)
      .map((zone) => {
        const here = matchesWithin([zone, ...names], matches);
        return { passage: zone - FIRST_PASSAGE_ZONE, strength: named + strengthOf(words, here, raised) };
      })
      .sort((a, b) => b.strength - a.strength);
  }
}

function matchesWithin(zones: number[], matches: Match[]): Match[] {
  return matches
    .map((match) => ({ ...match, places: match.places.filter((place) => zones.includes(zoneOf(place))) }))
    .filter(({ places }) => places.length > 0);
}

/** "How do I run the tests" names the note "Running tests", though neither word says much. */
function isSaidWhole(title: string, matches: Match[]): boolean {
  const exact = matchesWithin([TITLE_ZONE], matches).filter(({ sureness }) => sureness === 1);
  const said = new Set(exact.map(({ word }) => word));
  return said.size >= 2 && said.size >= topicTerms(title).size;
}

/** What the shared words are worth, lowered by the share of the prompt that they leave unexplained. */
function strengthOf(words: Word[], matches: Match[], raised: Concern[]): number {
  const lift = ({ places }: Match): number => (NAME_ZONES.includes(zoneOf(places[0] ?? 0)) ? IN_NAME : 1);
  const sum = { found: 0, explained: 0, asked: 0, signs: 0 };
  for (const word of words) {
    const own = matches.filter((match) => match.word === word);
    const concern = raised.find(({ raisedBy }) => raisedBy.includes(word.term));
    const sureness = Math.max(concern ? SURENESS.concern : 0, ...own.map((match) => match.sureness));
    sum.asked += word.worth * (word.lists.length > 0 || concern ? 1 : SURENESS.unknown);
    sum.explained += word.worth * sureness;
    sum.found += word.worth * Math.max(0, ...own.map((match) => match.sureness * lift(match)));
    if (own.some((first) => matches.some((second) => isPhrase(first, second)))) sum.found += BONUS.phrase;
    if (concern) sum.found += BONUS.concern * worthAmong(concern.notes.length, 0);
    sum.signs += (own.length > 0 ? word.worth : 0) + (concern ? SURENESS.concern : 0);
  }
  const share = Math.max(SHARE.least, sum.explained / (sum.asked || 1));
  const agreement = Math.min(AGREEMENT.most, AGREEMENT.least + AGREEMENT.perWord * sum.signs);
  return agreement * sum.found * share ** SHARE.power;
}
