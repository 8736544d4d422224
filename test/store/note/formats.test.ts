import fc from 'fast-check';
import { parse } from 'smol-toml';
import { describe, expect, test } from 'vitest';
import { heldCopyOfNote } from '../../../lib/store/merge/conflict-copy.ts';
import { mergeNoteTexts } from '../../../lib/store/merge/note.ts';
import { setProperties } from '../../../lib/store/note/frontmatter/edit.ts';
import { readFrontmatter } from '../../../lib/store/note/frontmatter/read.ts';
import { parseNote } from '../../../lib/store/note/note.ts';
import { withProperties } from '../../../lib/store/write/edits.ts';
import { vaultAt } from '../../support/agents.ts';
import { folderWith, found, open, read, writeFiles } from '../../support/vaults.ts';

const TOML = '# kept\ntitle = "Hedge"\ndate = 2026-03-01\ntags = ["garden"]\n';
const MEMBERS = '"title": "Hedge",\n"date": "2026-03-01",\n"tags": ["garden"]\n';
const OBJECT = `{\n${MEMBERS.replace(/^"/gm, '  "')}}\n`;
const HEADS = {
  '+++': `+++\n${TOML}+++\n`,
  '---toml': `---toml\n${TOML}---\n`,
  'a bare object': OBJECT,
  'an object on one line': '{"title": "Hedge", "date": "2026-03-01", "tags": ["garden"]}\n',
  '---json': `---json\n${OBJECT}---\n`,
  ';;; below': `${MEMBERS};;;\n`,
  ';;; around': `;;;\n${MEMBERS};;;\n`,
  ';;; around braces': `;;;\n${OBJECT};;;\n`,
};
const PROPERTIES = { title: 'Hedge', date: '2026-03-01', tags: ['garden'] };
const BODY = '\nTrim the hedge.\n\nWater it.\n\nFeed it.\n';
const set = (text, changes) => setProperties(text, changes, 'n.md');

describe.each(Object.entries(HEADS))('%s', (_, head) => {
  const text = head + BODY;
  const { format } = readFrontmatter(text);

  test('is read, and a passing mark leaves no trace', () => {
    expect(parseNote('n.md', text)).toMatchObject({ properties: PROPERTIES, body: BODY });
    expect(readFrontmatter(text).problem).toBeUndefined();
    const marked = withProperties(text, { review: 'pending' }, 'n.md');
    expect(parseNote('n.md', marked)).toMatchObject({ format, body: BODY, summary: { review: 'pending' } });
    expect(withProperties(marked, { review: undefined }, 'n.md')).toBe(text);
    expect(parseNote('n.md', set(text, { title: undefined, date: undefined, tags: undefined })).body).toBe(BODY);
  });

  test('merges key by key, and a clash is held in the same form', () => {
    const first = set(text, { tags: ['garden', 'a'], size: 1 }).replace('Trim', 'Cut');
    const second = set(text, { tags: ['garden', 'b'], size: 2, private: true }).replace('Feed', 'Mulch');
    const merged = mergeNoteTexts('n.md', text, first, second);
    const properties = { ...PROPERTIES, tags: ['garden', 'a', 'b'], private: true };
    const body = BODY.replace('Trim', 'Cut').replace('Feed', 'Mulch');
    expect(parseNote('n.md', merged.text)).toMatchObject({ format, body, properties: { ...properties, size: 1 } });
    const [, held] = heldCopyOfNote('n.md', merged.alternative, Buffer.from(merged.text));
    expect(parseNote('n.md', String(held))).toMatchObject({ format, body, properties: { size: 2, review: 'held' } });
  });
});

describe.each(['+++', 'a bare object', ';;; below'])('a vault with %s', (name) => {
  const text = HEADS[name] + BODY;

  test("an edit keeps the file's form, and an agent's is reviewed", async () => {
    const saved = (note) => `\ufeff${note.replaceAll('\n', '\r\n')}`;
    const { root, vault } = await vaultAt({ 'n.md': saved(text) });
    await vault.edit('n', { set: { title: 'Yew' } });
    expect(read(root, 'n.md')).toBe(saved(text.replace('Hedge', 'Yew')));
    const agent = await open(root, { agent: true, actor: 'bot' });
    await agent.edit('n', { append: 'Sweep up.' });
    expect((await vault.show('n')).frontmatter).toMatchObject({ review: 'pending', title: 'Yew' });
    await vault.review.approve(['n']);
    expect(read(root, 'n.md')).toBe(saved(`${text.replace('Hedge', 'Yew')}\nSweep up.\n`));
    await vault.edit('n', { set: { private: true } });
    expect(await found(agent, 'trim')).toEqual([]);
  });

  test('an import keeps the one block, knows the note again and merges both sides', async () => {
    const source = folderWith({ 'hedge.md': text });
    const { root, vault } = await vaultAt({ 'other.md': 'Other\n' });
    await vault.import(source);
    const [path] = await found(vault, 'trim');
    expect(parseNote(path, read(root, path))).toMatchObject({ properties: PROPERTIES, body: BODY });
    expect(await vault.import(source)).toMatchObject({ added: 0, updated: 0, unchanged: 1 });
    await vault.edit(path, { set: { mine: 1 } });
    writeFiles(source, { 'hedge.md': text.replace('Hedge', 'Yew') });
    expect(await vault.import(source)).toMatchObject({ added: 0, updated: 1, warnings: [] });
    expect(parseNote(path, read(root, path))).toMatchObject({
      format: readFrontmatter(text).format,
      properties: { title: 'Yew', mine: 1 },
      body: BODY,
    });
  });
});

test('a move rewrites the links in strings, and no table header', async () => {
  const toml = `+++\nup = '[[menu]]'\nalso = ["[[menu|Food]]"]\n[[menu]]\nname = "x"\n+++\nText\n`;
  const json = '{"title": "J", "up": "[[menu]]"}\nText\n';
  const { root, vault } = await vaultAt({ 't.md': toml, 'j.md': json, 'menu.md': 'Soup\n' });
  await vault.move('menu', "Jo's menu.md");
  expect(read(root, 't.md')).toBe(
    `+++\nup = "[[Jo's menu]]"\nalso = ["[[Jo's menu|Food]]"]\n[[menu]]\nname = "x"\n+++\nText\n`,
  );
  expect(read(root, 'j.md')).toBe(json.replace('menu', "Jo's menu"));
});

test("TOML's values are those that YAML gives, and Zola's tags count", () => {
  const values = ['2026-03-01 10:00:00+02:00', '2026-03-01T10:00:00.5Z', '07:30:00', '12345678901234567890', '1.5'];
  const lines = (mark) => [...values.map((value, at) => `k${at}${mark}${value}\n`), `title${mark}1984\n`].join('');
  expect(readFrontmatter(`+++\n${lines(' = ')}+++\n`).properties).toStrictEqual(
    readFrontmatter(`---yaml\n${lines(': ')}---\n`).properties,
  );
  expect(parseNote('n.md', '+++\n[taxonomies]\ntags = ["rust"]\n+++\n').summary.tags).toEqual(['rust']);
});

test.each([
  '{% include note.html %}\nText\n',
  '{{< figure src="a.png" title="x" >}}\nText\n',
  '{/* MDX */}\nText\n',
  '{"name": "walrus", "id": 7}\n',
  '{"name": "walrus", "status": "archived"}\nis what the API answers.\n',
  '{"title": "a"} is a page.\n',
  '{"title": "a"}\n{"title": "b"}\n',
  '"Hello": she said.\n',
  '+++ Breaking news +++\nText\n',
  '+++\nJust prose.\n+++\nMore\n',
  '+++\nJust prose.\n',
  '---js\n{ title: "x" }\n---\nText\n',
])('%j is text', (text) => {
  expect(readFrontmatter(text)).toEqual({ properties: {}, bodyStart: 0 });
});

test('an object that is the whole note is both its properties and its body', async () => {
  const text = '{"title": "Walrus", "private": true}\n';
  expect(parseNote('n.md', text)).toMatchObject({ body: text, summary: { title: 'Walrus', private: true } });
  const { root, vault } = await vaultAt({ 'n.md': text });
  await vault.edit('n', { replace: 'Text', set: { title: 'Seal' } });
  expect(read(root, 'n.md')).toBe('{"title": "Seal", "private": true}\nText\n');
});

test.each([
  ['+++\ntitle = "open\nprivate = true\n+++\n', /not valid TOML on line 2/],
  ['+++\ntitle: Wrong\nprivate: true\n+++\n', /not valid TOML on line 2/],
  ['+++\nprivate = true\n\n', /no closing \+\+\+/],
  ['{\n"title": "a"\n"private": true\n}\n', /not valid JSON on line 3 \(Comma expected\)/],
  ['{\n"private": true,\n"tags": ["a",\n}\n', /not valid JSON/],
  ['{\n"private": true\n\n', /no closing }/],
  ['"title": oops,\n"private": true\n;;;\n', /not valid JSON on line 1/],
  [`+++\nprivate = true\na = "${'é'.repeat(140_000)}"\n+++\n`, /larger than 256 KB/],
  [`+++\nprivate = true\n[${'a.'.repeat(70)}a]\n+++\n`, /more than 64 levels/],
  [`+++\nprivate = true\na = ${'['.repeat(40_000)}\n+++\n`, /not valid TOML/],
  [`---json\n{"private": true, "a": ${'['.repeat(40_000)}\n---\n`, /more than 64 levels/],
  [`---json\n{"private": true, "a": ${'[},'.repeat(40_000)}\n---\n`, /more than 64 levels/],
])('broken block %#: named, its text known, and its keys not edited', (head, problem) => {
  const note = parseNote('n.md', `${head}walrus\n`);
  expect(note.problem).toMatch(problem);
  expect(note.summary.private).toBe(true);
  expect(note.text.slice(note.block.start, note.block.end)).toContain('private');
  expect(note.body).toContain('walrus');
  expect(() => set(note.text, { a: 1 })).toThrow(problem);
});

test.each([
  ["a  =  'x' # why", { a: 'y' }, "a  =  'y' # why"],
  ["a = 'x'", { a: "it's" }, `a = "it's"`],
  ['date = 2026-03-01', { date: '2026-04-02' }, 'date = 2026-04-02'],
  ['date = 2026-03-01', { date: '2026-13-45' }, 'date = "2026-13-45"'],
  ["Tags = [\n  'a',\n]", { tags: ['a', 'b'] }, "Tags = [\n  'a',\n  'b',\n]"],
  ['  a = 1\n\n# of t\n[t]\nb = 2', { b: 3 }, '  a = 1\n  b = 3\n\n# of t\n[t]\nb = 2'],
  ['[t]\nb = 2', { b: 3 }, 'b = 3\n[t]\nb = 2'],
  ['[t]\nb = 2 # why\nc = 1\n[u]', { t: { b: 3, d: 4 } }, '[t]\nb = 3 # why\nd = 4\n[u]'],
  ['t.b = 2\nc = 1', { t: { b: 2, 'x y': 4 } }, 't.b = 2\nc = 1\nt."x y" = 4'],
  ['a = """\n[t]\nb = 1\n"""\n# kept\nb = 2', { a: undefined }, '# kept\nb = 2'],
  ['[[t]]\na = 1\n[u]\n[[t]]\na = 2', { t: undefined }, '[u]'],
])('TOML %j with %j', (before, changes, after) => {
  expect(set(`+++\n${before}\n+++\nBody`, changes)).toBe(`+++\n${after}\n+++\nBody`);
});

test('what a format cannot hold is refused', () => {
  expect(() => set(HEADS['+++'], { a: [null] })).toThrow(/n\.md: TOML has no null/);
  expect(() => set('{"title": "a", "b": 1}\nText', { title: undefined })).toThrow(/would be read as text/);
});

describe('any change of keys', () => {
  const key = fc.constantFrom('a', 'b', 'c', 'd e', 'f.g', 'é');
  const awkward = fc.constantFrom(
    '\n+++\n',
    '\n;;;\n',
    '\n}\n',
    '"""',
    "'''",
    '\\',
    '# x',
    '2026-03-01',
    '\x7f',
    '\u2028',
  );
  const scalar = fc.oneof(awkward, fc.string({ unit: 'grapheme', maxLength: 6 }), fc.integer(), fc.boolean());
  const table = (item) => fc.dictionary(key, item, { maxKeys: 3, noNullPrototype: true });
  const value = fc.oneof(scalar, fc.array(scalar, { maxLength: 3 }), table(fc.oneof(scalar, table(scalar))));
  const changes = fc.array(table(fc.option(value, { nil: undefined })), { minLength: 1, maxLength: 3 });
  const tomlPieces = {
    a: 'a = [ # ]\n  \'x\', "]",\n]\n',
    b: '  "b"\t= """\nc = 1 \\""" ""\n"""" # why\n',
    'f.g': "'f.g'.a = 1\n",
    c: '[c] # table\na = 1\n[c.b]\na = { b = 2 }\n',
    é: '[["é"]]\na = 1\n[["é"]]\na = 2\n',
  };
  const jsonPieces = { a: '"a" : [ 1,2 ]', b: '"b":\t"\\u0041}"', c: '"c": {\n    "a": 1.50\n  }' };
  const members = (pieces) => ['"title": "T"', ...pieces].join(',\n  ');

  test.each([
    ['TOML', tomlPieces, (pieces) => `+++\n# top\n${pieces.join('\n')}+++\n`],
    ['JSON', jsonPieces, (pieces) => `{\n  ${members(pieces)}\n}\n`],
    ["Hexo's JSON", jsonPieces, (pieces) => `${members(pieces)}\n;;;\n`],
  ])('in %s reads back, and leaves the bytes of the other keys and of the body', (name, pieces, headOf) => {
    const check = (present, steps) => {
      let text = headOf(present.map((written) => pieces[written])) + BODY;
      let wanted = readFrontmatter(text).properties;
      for (const step of steps) {
        text = set(text, step);
        wanted = Object.fromEntries(Object.entries({ ...wanted, ...step }).filter(([, item]) => item !== undefined));
      }
      const { properties, body, block, problem } = parseNote('n.md', text);
      expect({ properties, body, problem }).toEqual({ properties: wanted, body: BODY, problem: undefined });
      for (const kept of present) if (!steps.some((step) => kept in step)) expect(text).toContain(pieces[kept]);
      const written = text.slice(block.start, block.end);
      if (name === 'TOML') expect(parse(written)).toEqual(wanted);
      else expect(JSON.parse(name === 'JSON' ? written : `{${written}}`)).toEqual(wanted);
    };
    fc.assert(fc.property(fc.subarray(Object.keys(pieces)), changes, check), { numRuns: 300 });
  });
});
