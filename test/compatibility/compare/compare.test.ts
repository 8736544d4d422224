import { describe, expect, test } from 'vitest';
import { breaksIn } from './shapes.js';
import { lostNames, uncalled } from './surface.js';

/** The breaks that `change` makes in a copy of an outcome. */
function breaksAfter(outcome, change) {
  const changed = structuredClone(outcome);
  change(changed);
  return breaksIn({ call: outcome }, { call: changed }).map((line) => line.replace('call: ', ''));
}

describe('outputs', () => {
  const SEARCH = {
    exit: 0,
    json: {
      next: null,
      hits: [
        { path: 'a.md', id: 'a', score: 2, tags: ['db'], review: 'pending', explain: { fields: 2 } },
        { path: 'b.md', id: 'b', score: 1, tags: [], explain: { graph: 1 } },
      ],
    },
  };
  const inEachHit = (fields) => (outcome) => {
    outcome.json.hits = JSON.parse(JSON.stringify(outcome.json.hits.map((hit) => ({ ...hit, ...fields }))));
  };

  test.each([
    ['json.hits[].score is gone', inEachHit({ score: undefined })],
    ['json.hits[].review is gone', inEachHit({ review: undefined })],
    ['json.next is gone', ({ json }) => delete json.next],
    ['json.hits[].path is missing from some elements', ({ json }) => delete json.hits[1].path],
    ['json.hits[].score was number, and is now string', inEachHit({ score: '1' })],
    ['json.hits[].score was number, and is now number or null', ({ json }) => (json.hits[1].score = null)],
    ['json.hits[].tags was array, and is now object', inEachHit({ tags: {} })],
    ['json.hits[].tags[] was string, and is now object', inEachHit({ tags: [{ name: 'db' }] })],
    ['json.hits[] had elements, and now has none', ({ json }) => (json.hits = [])],
    ['json.hits[].explain.* had elements, and now has none', inEachHit({ explain: {} })],
    ['json.hits[].explain.* was number, and is now object', inEachHit({ explain: { fields: { share: 1 } } })],
    ['exit gave 0, and now gives 1', (outcome) => (outcome.exit = 1)],
    ['now fails with {"code":"io"}', (outcome) => (outcome.json = { error: { code: 'io' } })],
  ])('a break: %s', (expected, change) => {
    expect(breaksAfter(SEARCH, change)).toEqual([expected]);
  });

  test.each([
    ['an added field', inEachHit({ heading: 'Steps' })],
    ['other scores and signals', inEachHit({ score: 9, explain: { novel: 9 } })],
    ['another order', ({ json }) => json.hits.reverse()],
    ['a further note, without an id', ({ json }) => json.hits.push({ path: 'c.md', score: 0, tags: [], explain: {} })],
    ['a value where there was null', ({ json }) => (json.next = 2)],
  ])('no break: %s', (_, change) => {
    expect(breaksAfter(SEARCH, change)).toEqual([]);
  });

  test('an error keeps its code, and may change its wording', () => {
    const failed = { json: { error: { code: 'not_found', message: 'No note.' } } };
    expect(breaksAfter(failed, ({ json }) => Object.assign(json.error, { code: 'io', message: 'Other.' }))).toEqual([
      'json.error.code gave not_found, and now gives io',
    ]);
  });

  test('the scenario may gain a call, and may not lose one', () => {
    expect(breaksIn({ old: SEARCH }, { added: SEARCH })).toEqual(['old: the scenario no longer makes this call']);
  });
});

describe('input schemas', () => {
  const properties = {
    query: { type: 'string' },
    limit: { type: 'integer', maximum: 50 },
    depth: { type: 'string', enum: ['facts', 'full'] },
    tags: { type: 'array', items: { type: 'string' } },
  };
  const TOOLS = { schemas: { find: { type: 'object', properties, required: ['query'] } } };
  const breaksOf = (change) => breaksAfter(TOOLS, ({ schemas }) => change(schemas.find));

  test.each([
    ['limit is gone', ({ properties }) => delete properties.limit],
    ['limit is newly required', ({ required }) => required.push('limit')],
    ['limit has a lower maximum', ({ properties }) => (properties.limit.maximum = 10)],
    ['depth no longer takes full', ({ properties }) => properties.depth.enum.pop()],
    ['tags[] no longer takes string', ({ properties }) => (properties.tags.items.type = 'object')],
  ])('a break: %s', (expected, change) => {
    expect(breaksOf(change)).toEqual([`schemas.find.${expected}`]);
  });

  test('a schema may take more than it did', () => {
    const widen = ({ properties, required }) => {
      required.pop();
      properties.depth.enum.push('auto');
      properties.limit = { type: 'number' };
      properties.query = { anyOf: [{ type: 'array' }, { type: 'string' }] };
      properties.mode = { type: 'string' };
    };
    expect(breaksOf(widen)).toEqual([]);
  });
});

describe('the surface', () => {
  const SURFACE = 'route get /v1/notes limit\nsheaf task\nsheaf task add <text> --tag\ntool read note\nvault.add\n';

  test('a name counts as called only if a call of it succeeded', () => {
    const outcomes = { 'sheaf task add: urgent': { exit: 0 }, 'vault.add': { error: {} }, 'tool read': {} };
    expect(uncalled(SURFACE, outcomes)).toEqual(['route get /v1/notes', 'sheaf task', 'vault.add']);
  });

  test('lost names and flags are listed, and added ones are not', () => {
    const later = 'route get /v1/notes all limit\nsheaf task\nsheaf task add <words> --due\ntool read\nvault.pin\n';
    expect(lostNames(SURFACE, later)).toEqual(['sheaf task add --tag', 'tool read note', 'vault.add']);
  });
});
