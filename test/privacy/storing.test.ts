import fc from 'fast-check';
import { expect, test } from 'vitest';
import { folderWith, open, read } from '../support/vaults.ts';

/** Adds to a folder without git, which keeps many runs quick, and gives what the file holds below its frontmatter. */
async function adder(options) {
  const folder = folderWith({ 'First.md': 'First.\n' });
  const vault = await open(folder, options);
  const add = async (body) => {
    const { path, warnings } = await vault.add({ body });
    const text = read(folder, path);
    return { path, warnings, stored: text.slice(text.indexOf('\n---\n') + 5, -1) };
  };
  return { add, folder };
}

const ORDINARY = [
  'class A { List<Private> x; } keep',
  '```jsx\n<Private>\n<Dashboard/>\n</Private>\n```',
  'ssh -i <private key file> admin@<private ip> now',
  'Write `<private>` and `</private>`.',
  'printf("100%%") keep',
  'token: std::vector<uint8_t>',
  'Password: PBKDF2-HMAC-SHA256',
  'const token = base64Encode(user);',
  'Passwort: vergessen',
  'http://localhost:3000?email=bob@mail.test',
];

test('text with no span and no credential is stored byte for byte', async () => {
  const { add } = await adder();
  const word = fc.constantFrom(
    ...'private password key naïve 鍵 🐘 2024 <b> </b> %% <!-- --> [[A]] #a \\ &'.split(' '),
  );
  const gap = fc.constantFrom(' ', '  ', '\t', '\n', '\n\n', ': ', ' | ', '\n- ', '\n> ');
  const prose = fc.array(fc.tuple(fc.oneof(word, fc.lorem()), gap)).map((parts) => `So ${parts.flat().join('')}end.`);
  const block = fc.oneof(prose, fc.constantFrom(...ORDINARY, 'Use <private> tags to hide text.'));
  // A comment that is left open turns the code below it into HTML, where a lone tag is a real one.
  const texts = fc.array(block, { minLength: 1 }).map((blocks) => blocks.join('\n\n').replaceAll('<!--', '<!-- a -->'));
  const isKept = async (text) => void expect((await add(text)).stored).toBe(text);
  await fc.assert(fc.asyncProperty(texts, isKept), { seed: 1, numRuns: 50, examples: ORDINARY.map((text) => [text]) });
});

test.each([
  'Use <private> tags to hide text. Keep this.',
  'The tag is called "<private>". Keep this.',
  'Enter <private key>を入力. Keep this.',
])('%j is stored whole, and its rest is hidden', async (text) => {
  const { add, folder } = await adder();
  const { path, stored, warnings } = await add(text);
  expect(stored).toBe(text);
  expect(warnings).toContainEqual(
    expect.stringMatching(/on line 1 that is never closed.*saved, but hidden.*backticks/),
  );
  expect(JSON.stringify(await (await open(folder, { agent: true })).show(path))).not.toContain('Keep');
});

test.each([
  ['The pin is <private>4711 🐘', 'The pin is', '6 characters, from line 1'],
  ['The pin is <private> 4711', 'The pin is', '5 characters, from line 1'],
  ['Open\n<private>\nSome words', 'Open', '11 characters, from line 2'],
  ['Open\n```sh\npw <private>abc\n```', 'Open\n```sh\npw', '7 characters, from line 3'],
  ['Use <private> tags: <private>a <private>b</private>', 'Use <private> tags:', '22 characters, from line 1'],
])('%j loses its rest, and even an agent is told how much and how to keep it', async (text, rest, amount) => {
  const { stored, warnings } = await (await adder({ agent: true })).add(text);
  expect(stored).toBe(rest);
  expect(warnings).toContainEqual(expect.stringMatching(`${amount} on. To keep that text.*space after it.$`));
});

test('a span is dropped after a tag that is only talked about', async () => {
  const { stored, warnings } = await (await adder()).add('Use <private> tags, as in <private>4711</private> here.');
  expect(stored).toBe('Use <private> tags, as in  here.');
  expect(warnings).toContain('Dropped a `<private>` span.');
});
