import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import remarkParse from 'remark-parse';
import { unified } from 'unified';
import { expect, test } from 'vitest';
import { claimsIn } from '../../lib/capture/conversation/claims.ts';
import { addCommand, addFile, addTurn, emptyDigest } from '../../lib/capture/conversation/digest.ts';
import { failureLine, failuresIn } from '../../lib/capture/conversation/failures.ts';
import { mergedBody } from '../../lib/capture/conversation/merge.ts';
import { sessionNote } from '../../lib/capture/conversation/note.ts';
import { hiddenRanges } from '../../lib/store/note/markdown/without-hidden.ts';
import { parseNote } from '../../lib/store/note/note.ts';

/** Messages of the user and the assistant in turns, with steps between them. */
function digestOf(...happenings) {
  const digest = emptyDigest('codex');
  let turn = 0;
  for (const one of happenings) {
    if (typeof one === 'string') addTurn(digest, { role: turn++ % 2 ? 'assistant' : 'user', text: one });
    else if (one.edit) addFile(digest, one.edit);
    else addCommand(digest, one.fails ?? one.passes, one.fails ? 'failed' : 'done');
  }
  return digest;
}
const bodyOf = (...happenings) => sessionNote(digestOf(...happenings)).body;
const outcomeOf = (...happenings) => /## Outcome\n\n(.*)/.exec(bodyOf(...happenings))[1];

test('each request keeps its answer, agreement joins it, and manners are dropped', () => {
  const body = bodyOf(
    ...['hi', 'Hello! How can I help you today?'],
    'Why are users logged out?',
    "I'll look at the code.\n\n## Root cause\n\nTwo tabs refresh **at once**. Shall I add a mutex?",
    'yes, do it',
    ...[{ fails: 'npm test' }, { passes: 'cat a.ts | head' }, { edit: 'a.ts' }, { passes: 'npm i mutex' }],
    { passes: 'npm test 2>&1' },
    'Sure! The tests pass now. Let me know if you need more.',
    ...['Never push to main.', 'Understood.', 'thanks a lot!', 'You are welcome!'],
  );
  expect(body.split('\n').filter(Boolean)).toEqual([
    '## Asked',
    '### Why are users logged out?',
    '- Root cause: Two tabs refresh at once.',
    '- Shall I add a mutex?',
    '- User: yes, do it',
    '- The tests pass now.',
    '### Never push to main.',
    '—',
    '## Outcome',
    'The tests pass now.',
    '## Files',
    '- `a.ts`: Why are users logged out?',
    '## Failed commands',
    '- `npm test`: passed after editing `a.ts` and running `npm i mutex`',
  ]);
});

test.each([
  ['ok great, thanks for the help', 'Anytime. Good luck with the launch!'],
  ['👍', 'Glad it worked!'],
  ['ありがとうございました', 'どういたしまして。'],
  ['kiitos paljon', 'Ole hyvä!'],
  ['From now on, use pnpm.', "Got it, I'll use pnpm from now on."],
  ['Tabs, dude.', "Understood. I'll use tabs."],
])('"%s" does not end up as the outcome', (request, answer) => {
  expect(outcomeOf('Why is it slow?', 'The index is missing.', request, answer)).toBe('The index is missing.');
});

test('a long answer keeps its cause and decision, or without cue words its start and what answers', () => {
  const padded = (filler, ...kept) => kept.map((one) => `${one} ${filler.repeat(12)}`).join('\n');
  let count = 0;
  const vary = (text) =>
    text.replace(/X/g, () => String.fromCharCode(97 + (count % 26), 97 + Math.floor(count++ / 26)));
  const english = ['The job is stuck.', 'That is because the lock expires.', 'We went with a queue instead.'];
  const finnish = ['Vika löytyi.', 'Tietokanta lukitsee taulun `orders` öisin.'];
  for (const [request, filler, kept] of [
    ['Look into the nightly job', 'The folder X holds some other material of little interest. ', english],
    ['Miksi tietokanta on hidas?', 'Kansiossa X on myös muuta vähemmän tärkeää aineistoa. ', finnish],
  ]) {
    const body = bodyOf(request, vary(padded(filler, ...kept)));
    for (const sentence of kept) expect(body).toContain(`- ${sentence}`);
    expect(body).toMatch(/## Left out\n\n\d+ pieces of answers/);
  }
});

test('a long conversation stays bounded, and chores make room before a finding does', () => {
  const turns = Array.from({ length: 200 }, (_, at) =>
    at === 50 ? ['Why the leak?', 'It leaks because the timer is never cleared.'] : [`Chore ${at}`, 'Done.'],
  );
  const body = bodyOf(...turns.flat());
  expect(body.match(/^### /gm)).toHaveLength(30);
  expect(body).toMatch(/Chore 0\n[\s\S]*never cleared[\s\S]*Chore 199\n[\s\S]*170 requests/);
});

test('no talk becomes a tag, link, comment, heading or HTML of the note', () => {
  const pieces = [
    '#tag',
    '[[Note]]',
    '![a](b.png)',
    '[a][b]',
    '%%',
    '<!--',
    '<b>',
    '`',
    '``',
    '```',
    '~~~',
    '\\',
    '## ',
  ];
  const piece = fc.constantFrom(...pieces, '\n', ' ', '. ', 'word', '> ', '- ', '[x]: y', '---', '[', ']', '(', '1. ');
  const text = fc.array(piece, { minLength: 1, maxLength: 14 }).map((parts) => `a ${parts.join('')}`.trim());
  const typesIn = (node) => [node.type, ...(node.children ?? []).flatMap(typesIn)];
  const parser = unified().use(remarkParse);
  fc.assert(
    fc.property(text, text, (request, answer) => {
      const body = bodyOf(request, { edit: 'a.ts' }, answer);
      const types = typesIn(parser.parse(body));
      expect(types.filter((type) => /^(?:link|image|html|code|definition|thematicBreak)/.test(type))).toEqual([]);
      expect(types.filter((type) => type === 'heading')).toHaveLength(body.match(/^#+ /gm).length);
      expect([...hiddenRanges(body), ...parseNote('a.md', body).summary.tags]).toEqual([]);
    }),
    { numRuns: 200 },
  );
});

test('failures and their fixes are read back as they were written', () => {
  const piece = fc.constantFrom('a', '`', '``', ' and running ', ', ', ': passed', ' (and 2 earlier)');
  const text = fc.array(piece, { minLength: 1, maxLength: 5 }).map((parts) => parts.join('').trim());
  const fix = fc.record({ edited: fc.array(text, { maxLength: 3 }), ran: fc.array(text, { maxLength: 3 }) });
  fc.assert(
    fc.property(fc.array(fc.record({ command: text, fix }, { requiredKeys: ['command'] })), (failures) => {
      expect(failuresIn(`## Failed commands\n\n${failures.map(failureLine).join('\n')}\n`)).toEqual(failures);
    }),
  );
  const edits = Array.from({ length: 8 }, (_, at) => ({ edit: `${at}.c` }));
  const steps = [
    { fails: 'make' },
    ...edits,
    { passes: 'make' },
    { fails: 'e2e' },
    { passes: 'e2e' },
    { fails: 'make' },
  ];
  expect(failuresIn(bodyOf('Build it', ...steps))).toEqual([
    { command: 'make', fix: { edited: ['2.c', '3.c', '4.c', '5.c', '6.c', '7.c'], ran: [], more: 2 } },
    { command: 'e2e', fix: { edited: [], ran: [] } },
    { command: 'make' },
  ]);
});

const START = ['Why is it slow?', 'The index is missing.', 'Email the landlord', 'I wrote to him about the rent.'];
const LATER = [...START, 'Now the docs', 'The docs are written.'];
/** As version 0.1.0 wrote it. */
const LISTED = '## Asked\n\n- Why is it slow?\n- Email the landlord\n\n## Outcome\n\nI wrote to him about the rent.\n';

test.each([
  ['known', LISTED],
  ['forgotten', undefined],
])('a note that only listed its requests gains the answers and keeps additions, its record %s', (_, previous) => {
  const fresh = bodyOf(...LATER);
  expect(mergedBody(LISTED, fresh, previous)).toBe(fresh);
  const edited = `${LISTED.replace('\n\n## Outcome', '\n- mine\n\n## Outcome')}\n## Thoughts\n\nGood.\n`;
  expect(mergedBody(edited, fresh, previous)).toBe(
    `${fresh.replace('## Asked\n', '## Asked\n\n- mine\n')}\n## Thoughts\n\nGood.\n`,
  );
});

test.each([
  ['deleted', (body) => body.replace(/^(?:- |### )Email.*\n(?:\n- I wrote.*\n\n)?/m, '')],
  ['hidden', (body) => body.replace(/^(?:- |### )Email.*\n(?:\n- I wrote.*\n)?/m, '<private>\n$&</private>\n')],
])('a request that the user has %s does not come back', (_, change) => {
  for (const previous of [LISTED, bodyOf(...START)]) {
    const [next, last] = [bodyOf(...LATER), bodyOf(...LATER, 'Release the new version', 'It is out.')];
    const merged = mergedBody(mergedBody(change(previous), next, previous), last, next);
    const visible = merged.replace(/<private>[\s\S]*?<\/private>/g, '');
    expect(visible).not.toMatch(/landlord|rent/);
    expect(visible).toMatch(
      /index is missing[\s\S]*### Now the docs[\s\S]*### Release the new version[\s\S]*## Outcome\n\nIt is out/,
    );
  }
});

test('standing instructions are proposed in their ordinary wordings, and their look-alikes are not', () => {
  const { tuning } = JSON.parse(readFileSync(new URL('../bench/prompts/instructions.json', import.meta.url), 'utf8'));
  expect(tuning.instructions.filter((text) => claimsIn(text, true).length === 0)).toEqual([]);
  expect(tuning.lookAlikes.filter((text) => claimsIn(text, true).length > 0)).toEqual([]);
  const textsOf = (message, isReply = true) => claimsIn(message, isReply).map(({ text }) => text);
  expect(textsOf('I told you not to use mocks! Why do you keep adding emojis?')).toEqual([
    'Do not use mocks.',
    'Stop adding emojis.',
  ]);
  expect(textsOf("Write a parser. Don't use regular expressions.", false)).toEqual([]);
});

test.each([
  [['pytest tests/', 'pip install freezegun', 'pytest tests/ -q'], ['pip install freezegun']],
  [['npm run build 2>&1 | tail -20', 'NODE_OPTIONS=-x npm run build'], ['NODE_OPTIONS=-x npm run build']],
  [['npm test', 'npm test --help'], undefined],
  [['cd api && npm test', 'cd web && npm test'], undefined],
])('after %j, the cure is %j', ([fails, ...passing], ran) => {
  const [failure] = failuresIn(bodyOf('Run it', { fails }, ...passing.map((passes) => ({ passes }))));
  expect(failure.fix?.ran).toEqual(ran);
});

test.each([
  ["ok I have to go, let's continue tomorrow", 'Sounds good, see you tomorrow!'],
  ['how many files did you touch?', 'Three.'],
])('"%s" does not hide the work that is left', (...exchange) => {
  const left = 'The facets are still to do, and so is the sorting.';
  expect(outcomeOf('Move the search', left, ...exchange)).toBe(left);
});

test('options keep their numbers, and a table loses its header', () => {
  const answer = '| File | Change |\n|---|---|\n| a.ts | split |\n\n1. A mutex\n2. A queue\n\nWhich one?';
  expect(bodyOf('What next', answer, '2')).toContain(
    '- a.ts, split\n- (1) A mutex\n- (2) A queue\n- Which one?\n- User: 2',
  );
});

test('no instruction is made of a mishap, or of what is left beside a private span', () => {
  for (const said of ['Why do you keep getting a 403?', 'You keep hitting the rate limit.'])
    expect(claimsIn(said, true), said).toEqual([]);
  expect(claimsIn('WHY ARE YOU STILL USING NPM.', true)[0].text).toBe('Stop using npm.');
  const digest = emptyDigest('codex');
  addTurn(digest, { role: 'user', text: 'Remember that the password is on staging.' }, true);
  expect(digest.claims).toEqual([]);
});
