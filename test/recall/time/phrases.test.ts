import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { parseQuery, plainQuery } from '../../../lib/engine/rank/query.ts';
import { localDayOf } from '../../../lib/recall/time/calendar.ts';
import { ENGLISH, OTHER_LANGUAGES } from '../../../lib/recall/time/languages.ts';
import { timePhrases } from '../../../lib/recall/time/phrases.ts';
import { timeAskedIn } from '../../../lib/recall/time/question.ts';

/** Wednesday 14 October 2026, in the morning. */
const now = () => new Date(2026, 9, 14, 10).getTime();

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

/** The first and the last day of each phrase. */
async function daysIn(text, at = now()) {
  const days = (await timePhrases(text, at)).map(({ period, loosely: { start, end } = period }) => [
    Number.isFinite(start) ? localDayOf(start) : '…',
    localDayOf(end - 1),
  ]);
  return days.map((ends) => [...new Set(ends)].join(' ')).join(', ');
}

const rows = (table) =>
  table
    .trim()
    .split('\n')
    .map((row) => row.split('|').map((cell) => cell.trim()));

test.each(
  rows(`
  today                            | 2026-10-14
  this morning                     | 2026-10-14
  what broke yesterday?            | 2026-10-13
  yesterday's deploy               | 2026-10-13
  last night                       | 2026-10-13
  the day before yesterday         | 2026-10-12
  this week                        | 2026-10-12 2026-10-18
  last week                        | 2026-10-05 2026-10-13
  in the last week                 | 2026-10-07 2026-10-14
  the past 3 days                  | 2026-10-11 2026-10-14
  the last 24 hours                | 2026-10-13 2026-10-14
  last weekend                     | 2026-10-10 2026-10-11
  last month                       | 2026-09-01 2026-09-30
  last quarter                     | 2026-07-01 2026-09-30
  last year                        | 2025-01-01 2025-12-31
  3 days ago                       | 2026-10-11
  7 days ago                       | 2026-10-07
  two weeks ago                    | 2026-09-27 2026-10-03
  two months ago                   | 2026-08-01 2026-08-31
  last Tuesday                     | 2026-10-13
  last Wednesday                   | 2026-10-07
  what did we ship on Friday       | 2026-10-09
  since Monday                     | 2026-10-12 2026-10-14
  notes from Thursday to Monday    | 2026-10-08 2026-10-12
  Q3                               | 2026-07-01 2026-09-30
  in q1 2025                       | 2025-01-01 2025-03-31
  2025-Q4                          | 2025-10-01 2025-12-31
  Q2 last year                     | 2025-04-01 2025-06-30
  in November                      | 2025-11-01 2025-11-30
  in October                       | 2026-10-01 2026-10-31
  last October                     | 2025-10-01 2025-10-31
  last march                       | 2026-03-01 2026-03-31
  in may                           | 2026-05-01 2026-05-31
  in March last year               | 2025-03-01 2025-03-31
  since November                   | 2025-11-01 2026-10-14
  since May                        | 2026-05-01 2026-10-14
  before Nov                       | … 2025-10-31
  since May 2023?                  | 2023-05-01 2026-10-14
  after June 2026                  | 2026-07-01 2026-10-14
  before 2024                      | … 2023-12-31
  until March                      | … 2026-03-31
  in 2021                          | 2021-01-01 2021-12-31
  the summer of 2021               | 2021-01-01 2021-12-31
  port 8080 in June 2025           | 2025-06-01 2025-06-30
  in mid-June 2025                 | 2025-06-01 2025-06-30
  on 7 July, 2023                  | 2023-07-07
  on Friday, 7 July 2023           | 2023-07-07
  the week before August 3, 2023   | 2023-07-27 2023-08-03
  the evening of 7 July, 2023      | 2023-07-07
  on December 24                   | 2025-12-24
  on 2025-06-03                    | 2025-06-03
  2025-06                          | 2025-06-01 2025-06-30
  on 25/06/2025                    | 2025-06-25
  between March and May            | 2026-03-01 2026-05-31
  between November and February    | 2025-11-01 2026-02-28
  between March and May 2024       | 2024-03-01 2024-05-31
  from November to February        | 2025-11-01 2026-02-28
  from March 2024 to May 2025      | 2024-03-01 2025-05-31
  from November to February 2025   | 2024-11-01 2025-02-28
  May 3-7, 2023                    | 2023-05-03 2023-05-07
  from 2021 to 2023                | 2021-01-01 2023-12-31
  from 2025-06-01 to 2025-06-09    | 2025-06-01 2025-06-09
  in 2021 or in 2023               | 2021-01-01 2021-12-31, 2023-01-01 2023-12-31
  gestern                          | 2026-10-13
  letzte Woche                     | 2026-10-05 2026-10-13
  vor zwei Wochen                  | 2026-09-27 2026-10-03
  in den letzten 3 Tagen           | 2026-10-11 2026-10-14
  seit gestern                     | 2026-10-13 2026-10-14
  hier                             | 2026-10-13
  qu'ai-je fait avant-hier         | 2026-10-12
  le mois dernier                  | 2026-09-01 2026-09-30
  il y a 3 jours                   | 2026-10-11
  ayer                             | 2026-10-13
  ontem                            | 2026-10-13
  la settimana scorsa              | 2026-10-05 2026-10-13
  twee weken geleden               | 2026-09-27 2026-10-03
  igår                             | 2026-10-13
  mitä tapahtui eilen              | 2026-10-13
  на прошлой неделе                | 2026-10-05 2026-10-13
  2 дні тому                       | 2026-10-12
  hôm qua                          | 2026-10-13
  tuần trước                       | 2026-10-05 2026-10-13
  3 ngày trước                     | 2026-10-11
  minggu lalu                      | 2026-10-05 2026-10-13
  3 hari yang lalu                 | 2026-10-11
  3 giorni fa                      | 2026-10-11
  3 дня назад                      | 2026-10-11
  الأسبوع الماضي                   | 2026-10-05 2026-10-13
  kemarin                          | 2026-10-13
  أمس                              | 2026-10-13
  昨日                             | 2026-10-13
  一昨日の会議                     | 2026-10-12
  昨天的会议                       | 2026-10-13
  2025年6月のポート                | 2025-06-01 2025-06-30`),
)('"%s" is %s', async (text, days) => {
  expect(await daysIn(text)).toBe(days);
});

test.each(
  `may; march; sat; now; second; the cat sat on the mat; it may work on port 2023; step 3 may fail; log in may fail
  this may help; the long march; a history of march music; what did June say; April and August; wait a second
  the last second; a last minute fix; the last day of the sprint; his last year at school; port 8080; port 2024
  ports from 2000 to 2010; version 1.2.3; 10.12.20; v2024.1.2; 1/2 cup; 03/04/2025; Office 365; ES2015; in ES2015
  Windows 2000; RFC 2616 may apply; model-2024-08-06; api-version=2023-05-15; logs/2025-06-01.txt; Q4_K_M; q4 weights
  a timeout of 30 seconds; a timeout of 2000; for 2 days; within 2 days; in 5 minutes; in 2000 ms; after 2000 requests
  at 5pm; 10:30; -5d; June 45; tomorrow; next week; next Friday; in 2048; do we deploy on Friday; convert dec to hex
  was ist hier los; wat is hier de poort; wir eilen zum Zug; who is A. J. Ayer; für 2 Wochen; 目前天气`.split(
    /;\s|\n\s*/,
  ),
)('"%s" names no time', async (text) => {
  expect(await daysIn(text)).toBe('');
});

test('the end of a long month does not shift the months before it', async () => {
  const at = new Date(2026, 2, 31, 10).getTime();
  for (const text of ['last month', 'a month ago', 'letzten Monat'])
    expect(await daysIn(text, at), text).toBe('2026-02-01 2026-02-28');
});

test('a parser is loaded only for a text that may need it', async () => {
  const loads = [ENGLISH, ...OTHER_LANGUAGES].map((language) => vi.spyOn(language, 'load'));
  const count = () => loads.reduce((sum, load) => sum + load.mock.calls.length, 0);
  for (const text of ['how may we deploy on port 8080 now', 'in 2024', 'was ist hier los']) await daysIn(text);
  expect(count()).toBe(0);
  await daysIn('gestern');
  expect(count()).toBe(1);
});

test('in every zone and on every day, yesterday is the whole local day before', async () => {
  const zones = fc.constantFrom('UTC', 'America/Santiago', 'Europe/Berlin', 'Asia/Kolkata', 'Pacific/Kiritimati');
  const moments = fc.integer({ min: Date.UTC(2020, 0), max: Date.UTC(2030, 0) });
  await fc.assert(
    fc.asyncProperty(zones, moments, async (zone, at) => {
      vi.stubEnv('TZ', zone);
      const dayAt = (time) => new Date(time).toLocaleDateString('sv', { timeZone: zone });
      const [{ period }] = await timePhrases('yesterday', at);
      expect(dayAt(period.end)).toBe(dayAt(at));
      expect(dayAt(period.end - 1)).toBe(dayAt(period.start));
      expect(dayAt(period.start - 1)).not.toBe(dayAt(period.start));
    }),
    { numRuns: 60 },
  );
});

test('any mix of words gives periods that have begun, and that end after they start', async () => {
  const words =
    `last this past since before between and to of in the may March Q3 2024 31 3 ago week days Friday weekend
    yesterday gestern vor Wochen 2025-02-30 - , 99999999 years 5pm`.split(/\s+/);
  await fc.assert(
    fc.asyncProperty(fc.array(fc.constantFrom(...words), { maxLength: 7 }), async (picked) => {
      for (const { period } of await timePhrases(picked.join(' '), now())) {
        expect(period.start).toBeLessThanOrEqual(now());
        expect(period.end).toBeGreaterThan(period.start);
      }
    }),
    { numRuns: 1500 },
  );
});

test.each([
  ['what changed last week', 'list'],
  ["what's new since Monday?", 'list'],
  ['Q3', 'list'],
  ['Was ist gestern passiert?', 'list'],
  ["qu'est-ce qui a changé hier ?", 'list'],
  ['¿Qué pasó ayer?', 'list'],
  ['昨日何があった？', 'list'],
  ['what port did the API listen on in June 2025', 'then'],
  ['In June 2025, which port did we use?', 'then'],
  ['api port before 2024', 'then'],
  ['how are you today', 'today'],
  ['api ports since June 2025', 'today'],
  ['what changed in the API last week', 'today'],
  ['is the port from June 2025 still right?', 'today'],
  ['The deploy broke yesterday. Which port does the API use?', 'today'],
  ['fix the bug that I put into the port settings yesterday', 'today'],
])('"%s" asks for: %s', async (text, kind) => {
  const { isOnlyTime, stoodIn } = await timeAskedIn(plainQuery(text), now());
  expect([isOnlyTime, stoodIn !== undefined]).toEqual([kind === 'list', kind === 'then']);
});

test('the subject lacks the phrase, and a phrase in quotes is only words', async () => {
  expect((await timeAskedIn(plainQuery('outages since last March in Paris'), now())).subject.text).toBe(
    'outages in Paris',
  );
  expect(await timeAskedIn(parseQuery('"last week"'), now())).toBeUndefined();
});
