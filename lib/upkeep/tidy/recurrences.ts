import { nameKey } from '../../base/fold.ts';
import { bareCommand } from '../../capture/conversation/commands.ts';
import { type Failure, failuresIn, onlyLooks } from '../../capture/conversation/failures.ts';
import { OUTCOMES, type Outcome } from '../../capture/conversation/outcomes.ts';
import { overlap, topicTerms } from '../../engine/text/analyze.ts';
import type { Survey } from '../../recall/compare/survey.ts';
import type { SeenNote } from '../../store/gate/cleared.ts';
import { hashOf } from '../../store/note/note.ts';
import { textOf } from '../../store/note/properties.ts';

/** One time that something went wrong in a conversation. */
export interface Occurrence {
  note: SeenNote;
  outcome: Outcome;
  /** Absent where the whole run failed. */
  failure?: Failure;
}

/** An occurrence, seen by what might recur in it: its command, a command that cured it, or the run's intent. */
interface Sighting {
  occurrence: Occurrence;
  text: string;
  words: Set<string>;
  /** Only sightings of one family can be alike. */
  family: string;
}

export interface Recurrence {
  kind: 'command' | 'cure' | 'run';
  /** The command or the intent, as it was first seen. */
  text: string;
  occurrences: Occurrence[];
  /** One for each of its spellings, so that it is still known when it has recurred in another. */
  keys: string[];
}

const LEAST_CONVERSATIONS = 3;
const MOST_KEYS = 20;
/** Jaccard overlaps. `npm run build` and `npm run lint` have a half. */
const ALIKE = { command: 2 / 3, cure: 1, run: 0.5 };
const LEAST_WORDS_OF_AN_INTENT = 2;

/** Numbers, hashes and ids, which differ from one time to the next. */
const PARTICULAR = /\b(?=[a-f-]*\d)[\da-f-]{7,}\b|\d+/g;

/** The words that say what a command does, without its flags and particulars. The first names the program. */
function wordsOfCommand(command: string): string[] {
  const bare = bareCommand(command).toLowerCase().replace(PARTICULAR, '0');
  return bare.split(/[\s{}[\]"',]+/).filter((word) => /\w/.test(word) && !word.startsWith('-'));
}

function commandSighting(occurrence: Occurrence, text: string): Sighting[] {
  const words = wordsOfCommand(text);
  return words[0] ? [{ occurrence, text, words: new Set(words), family: words[0] }] : [];
}

function runSighting({ view }: Survey, occurrence: Occurrence): Sighting[] {
  const { title } = occurrence.note;
  // A trace without an intent is named for its source and its id, which tell nothing of what failed.
  const { agent, conversation } = view.properties(occurrence.note);
  const names = topicTerms(`${textOf(agent) ?? ''} ${textOf(conversation) ?? ''}`);
  const isOnlyNamed = [...topicTerms(title)].filter((term) => !names.has(term)).length < LEAST_WORDS_OF_AN_INTENT;
  return isOnlyNamed ? [] : [{ occurrence, text: title, words: topicTerms(title.replace(PARTICULAR, '')), family: '' }];
}

/** Each sighting joins the first group of its project whose first member is like it. */
function recurrencesOf(kind: Recurrence['kind'], sightings: Sighting[]): Recurrence[] {
  const projectOf = ({ occurrence }: Sighting): string => nameKey(occurrence.note.project ?? '');
  const families = new Map<string, [Sighting, ...Sighting[]][]>();
  for (const sighting of sightings) {
    const name = `${projectOf(sighting)}\0${sighting.family}`;
    const groups = families.get(name) ?? [];
    const group = groups.find(([first]) => overlap(first.words, sighting.words) >= ALIKE[kind]);
    if (group) group.push(sighting);
    else groups.push([sighting]);
    families.set(name, groups);
  }
  const keyOf = (sighting: Sighting): string =>
    hashOf(JSON.stringify([kind, projectOf(sighting), [...sighting.words]]));
  return [...families.values()]
    .flat()
    .filter((group) => new Set(group.map(({ occurrence }) => occurrence.note)).size >= LEAST_CONVERSATIONS)
    .map((group) => ({
      kind,
      text: group[0].text,
      occurrences: [...new Set(group.map(({ occurrence }) => occurrence))],
      keys: [...new Set(group.map(keyOf))].slice(0, MOST_KEYS),
    }));
}

function occurrencesIn({ view }: Survey, note: SeenNote): Occurrence[] {
  const stated = OUTCOMES.find((outcome) => outcome === textOf(view.properties(note).outcome));
  // A search that finds nothing fails too.
  const failures = failuresIn(view.body(note)).filter(({ command }) => !onlyLooks(command));
  return [
    ...failures.map(
      (failure): Occurrence => ({ note, failure, outcome: stated ?? (failure.fix ? 'success' : 'unknown') }),
    ),
    ...(stated === 'failure' ? [{ note, outcome: stated }] : []),
  ];
}

/** What went wrong, or put things right, in three or more conversations. It reads only their notes, which every machine has. */
export function recurrencesIn(survey: Survey): Recurrence[] {
  const all = survey.notes.filter(({ type }) => type === 'session').flatMap((note) => occurrencesIn(survey, note));
  const commands = recurrencesOf(
    'command',
    all.flatMap((one) => (one.failure ? commandSighting(one, one.failure.command) : [])),
  );
  // What a recurring command already accounts for is not told a second time.
  const told = new Set(commands.flatMap(({ occurrences }) => occurrences));
  const toldNotes = new Set([...told].map(({ note }) => note));
  const cures = all.flatMap((one) => (one.failure?.fix?.ran ?? []).flatMap((cure) => commandSighting(one, cure)));
  const runs = all.flatMap((one) => (one.failure || toldNotes.has(one.note) ? [] : runSighting(survey, one)));
  const untold = cures.filter(({ occurrence }) => !told.has(occurrence));
  return [...commands, ...recurrencesOf('cure', untold), ...recurrencesOf('run', runs)];
}
