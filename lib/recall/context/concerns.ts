import { FIELDS, FIRST_PASSAGE_ZONE, placesIn, zoneOf } from '../../engine/rank/corpus.ts';
import { termFinder, topicTerms } from '../../engine/text/analyze.ts';
import type { NoteIndex } from '../../store/index/note-index.ts';
import { isCaptured } from './conversations.ts';

/**
 * Concerns that most software projects have rules for, one a line. A prompt seldom uses the words of the rule that it
 * needs: it adds a column, and the note is about migrations.
 */
const CONCERNS = `money price pricing amount discount fee tax vat currency cents pence penny dollars pounds euros rounding total subtotal
payment pay charge refund checkout stripe deposit billing
invoice receipt billing accounting auditor
migration schema column alter ddl backfill constraint
sql orm
replica analytics reporting warehouse revenue
deploy deployment release ship production prod promote canary rollout
rollback revert rolling
incident outage postmortem downtime oncall pager
secret credential password rotate leaked revoke vault encrypted
login signin authentication sso oauth jwt cookie
role permission authorization forbidden 403 privilege rbac manager
gdpr erasure erase retention anonymise anonymize privacy pii forgotten
log logger logging
metric monitoring grafana prometheus dashboard
timezone utc zone dst timestamp
translation locale i18n localisation localization language english wording
accessibility a11y wcag aria contrast
colour color palette theme hex css
email mail smtp newsletter inbox
sms notification reminder
queue consumer worker broker retry redeliver idempotent dlq
throttle throttling ratelimit 429 quota allowance
cache stale invalidate refetch
flag experiment rollout
openapi swagger endpoint contract codegen
upload image photo picture thumbnail attachment
geocode geocoding coordinates latitude longitude lat lng postcode
gps tracker telemetry location
backup restore
flaky intermittent
certificate tls ssl https
docker dockerfile
roadmap planning quarter milestone`;

/** A word that more notes have marks none of them out. */
const MOST_NOTES = 60;
const TITLE_ZONE = FIELDS.indexOf('title');
const ENOUGH_MENTIONS = 2;

export interface Concern {
  /** The prompt's terms that raise it. */
  raisedBy: string[];
  /** The notes that have its words more than once, or one in the title. Conversations are never among them. */
  notes: number[];
}

function notesAbout(words: string, { corpus, catalog }: NoteIndex): number[] {
  const mentions = new Map<number, number>();
  for (const term of topicTerms(words)) {
    const postings = corpus.postings(term);
    const notes = Array.from(postings?.notes ?? []).filter((note) => !isCaptured(catalog.path(note)));
    for (const note of notes.length > MOST_NOTES ? [] : notes) {
      const zones = placesIn(postings, note).map(zoneOf);
      const count = zones.includes(TITLE_ZONE) ? ENOUGH_MENTIONS : zones.filter((z) => z >= FIRST_PASSAGE_ZONE).length;
      mentions.set(note, (mentions.get(note) ?? 0) + count);
    }
  }
  return [...mentions].filter(([, count]) => count >= ENOUGH_MENTIONS).map(([note]) => note);
}

export function concernsOf(terms: string[], index: NoteIndex): Concern[] {
  const raised = new Map<string, string[]>();
  for (const { term, start } of termFinder(terms)(CONCERNS)) {
    const [line = ''] = CONCERNS.slice(CONCERNS.lastIndexOf('\n', start) + 1).split('\n', 1);
    raised.set(line, [...(raised.get(line) ?? []), term]);
  }
  return [...raised].map(([line, raisedBy]) => ({ raisedBy, notes: notesAbout(line, index) }));
}
