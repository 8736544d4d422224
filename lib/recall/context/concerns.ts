import { FIELDS, FIRST_PASSAGE_ZONE, placesIn, zoneOf } from '../../engine/rank/corpus.ts';
import { termFinder, topicTerms } from '../../engine/text/analyze.ts';
import type { NoteIndex } from '../../store/index/note-index.ts';
import { isCaptured } from './conversations.ts';

/**
 * Concerns that most software projects have rules for, one a line. A prompt seldom uses the words of the rule that it
 * needs: it adds a column, and the note is about migrations.
 */
const CONCERNS = `money price pricing amount discount fee tax currency cents rounding total subtotal
payment pay charge refund checkout billing
migration schema column alter ddl backfill constraint
deploy deployment release ship production prod rollout
rollback revert
incident outage postmortem downtime oncall pager
secret credential password rotate leaked revoke
login signin authentication sso oauth jwt cookie
role permission authorization forbidden 403 privilege rbac
xss csrf injection sanitize sanitise vulnerability
gdpr erasure retention anonymise anonymize privacy pii
log logger logging
metric monitoring grafana prometheus dashboard
timezone utc dst timestamp
translation locale i18n localisation localization
encoding charset utf8 unicode garbled mojibake
accessibility a11y wcag aria contrast
colour color palette theme
email mail smtp newsletter inbox
queue consumer broker redeliver idempotent dlq
cron crontab scheduler
throttle throttling ratelimit 429 quota
cache stale invalidate ttl
pagination paginate cursor offset
concurrency race deadlock mutex
oom leak heap
openapi swagger codegen
upload image photo picture thumbnail attachment
backup restore
flaky intermittent
certificate tls ssl x509
cors preflight
dns nameserver nxdomain
docker dockerfile
kubernetes k8s kubectl helm pod
terraform pulumi cloudformation
lockfile dependabot renovate
semver changelog versioning
websocket sse realtime`;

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
