// The vault, project and conversation that the scenario works on. Every date is long past, so that no note changes
// its age class as the years go by.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { library } from '../harness/library.js';
import { git, sandbox, vaultFolder, writeFiles } from '../harness/stage.js';

const DEPLOY_STEPS = 'Tag the release, run the migrations, deploy to staging, then watch the error rate.';
export const LUNCH = 'Lunch is served in the canteen on the second floor, from noon until two, and guests pay by card.';
export const CONVERSATION = 'Why is the checkout slow?';

const note = (frontmatter, body) => ['---', ...frontmatter, 'created: 2020-03-01', '---', body, ''].join('\n');
const pending = (body) => note(['review: pending', 'author: helper', 'source: a chat', 'tags: [ops]'], body);

const FILES = {
  'sheaf.yaml': `format: 1
# Words that mean the same.
synonyms:
  - [ledger, books]
publish:
  base: https://example.com/kb
profiles:
  work: [shop]
`,
  'attachments/plan.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>\n',
  'projects/shop/shop.md': note(['type: project', 'project: shop', 'repo: example.com/ada/shop'], 'The web shop.'),
  'projects/shop/Database.md': note(
    ['id: database', 'type: decision', 'project: shop', 'status: active', 'tags: [db]', 'related: "[[Ada Byron]]"'],
    `We chose Postgres for its row locks. See [[Deploys#Steps]] and [[Nowhere]].

## Ledger

The ledger is closed monthly by closeLedgerById, in Köln. 数据 stays in Postgres. ![[plan.svg]]`,
  ),
  'notes/Deploys.md': note(
    ['id: deploys', 'type: procedure', 'tags: [ops]', 'aliases: [Releasing]', 'related: "[[Database]]"'],
    `## Steps\n\n${DEPLOY_STEPS}\n\n## Rolling back\n\nRedeploy the previous tag, and restore Postgres.`,
  ),
  'notes/Ada Byron.md': note(
    ['type: entity', 'aliases: [Ada]'],
    'Ada Byron works at Acme Labs. Ada owns [[Database]].',
  ),
  'notes/Style.md': note(['type: preference', 'pinned: true'], 'Write short commit subjects.'),
  'notes/Old port.md': note(['type: fact', 'status: superseded'], 'The API listens on port 8080.'),
  'notes/New port.md': note(['type: fact', 'supersedes: "[[Old port]]"'], 'The API listens on port 9090.'),
  'notes/Cache.md': note(['type: fact'], 'The cache holds 200 entries.'),
  'notes/Salaries.md': note(['private: true'], 'Salaries are paid on the last Friday.'),
  'notes/Office.md': note(['type: note'], 'The office opens at nine.'),
  'notes/Lunch.md': note([], LUNCH),
  'inbox/Lunch.md': note(['aliases: [Meals]'], LUNCH),
  'notes/Backups.md': pending('Backups of Postgres run nightly.'),
  'notes/Tabs.md': pending('Tabs are best.'),
  'notes/Staging.md': pending('Staging is reset on Mondays.'),
  'tasks/Write the migration.md': note(['type: task', 'project: shop', 'status: open', 'priority: 2'], 'Add a table.'),
  'tasks/Ship it.md': note(['type: task', 'status: open', 'depends_on: ["[[Write the migration]]"]'], 'Ship it.'),
};

export async function makeVault() {
  await library.initVault(writeFiles(vaultFolder, FILES));
}

/** The code repository of the project `shop`. Its remote only names it, and is never contacted. */
export function makeProject() {
  const folder = writeFiles(join(sandbox, 'shop'), { 'cart.js': 'export const retries = 5;\n' });
  git(folder, 'init');
  git(folder, 'remote', 'add', 'origin', 'https://example.com/ada/shop.git');
  return folder;
}

/** A Claude Code transcript with an edit, and a rule that is worth keeping. A damaged one lies beside it. */
export function makeTranscript(cwd) {
  const edit = { file_path: `${cwd}/cart.js`, old_string: 'retries = 9', new_string: 'retries = 5' };
  const turns = [
    ['user', CONVERSATION],
    ['assistant', [{ type: 'tool_use', id: 'edit', name: 'Edit', input: edit }]],
    ['user', [{ type: 'tool_result', tool_use_id: 'edit', content: 'Done' }]],
    ['assistant', 'The checkout retried too often. It now stops after five tries.'],
    ['user', 'From now on, run the linter before each commit.'],
    ['assistant', 'Understood.'],
  ];
  const lines = turns.map(([type, content], minute) =>
    JSON.stringify({
      type,
      sessionId: 'made-up',
      cwd,
      timestamp: `2020-04-01T10:0${minute}:00Z`,
      message: { content },
    }),
  );
  writeFiles(sandbox, {
    'transcripts/made-up.jsonl': `${lines.join('\n')}\n`,
    'transcripts/damaged.jsonl': '{"type": "user", "sessionId": "damaged", "message": {}}\n',
  });
  return join(sandbox, 'transcripts', 'made-up.jsonl');
}

/** Gives the vault a remote, on which another machine has changed the very words that were changed here. */
export function makeClash() {
  const other = join(sandbox, 'other-machine');
  const rewrite = (folder, hour) => {
    const text = readFileSync(join(folder, 'notes/Office.md'), 'utf8');
    writeFiles(folder, { 'notes/Office.md': text.replace('nine', hour) });
  };
  git(sandbox, 'init', '--bare', 'remote.git');
  git(vaultFolder, 'remote', 'add', 'origin', '../remote.git');
  git(vaultFolder, 'push', '--set-upstream', 'origin', 'HEAD');
  git(sandbox, 'clone', 'remote.git', other);
  rewrite(other, 'eight');
  git(other, 'commit', '--all', '--message', 'Open earlier');
  git(other, 'push');
  rewrite(vaultFolder, 'ten');
}

/** Files to import, one of which cannot be, and questions for `eval`, one of which finds nothing. */
export function makeInputs() {
  writeFiles(sandbox, {
    'handbook/Keys.md': 'Rotate the keys each quarter.\n',
    'handbook/Broken.docx': 'This is no document.',
    'vault/sources/hours.csv': 'name,notes\nReception,Open all day\n',
    'contacts.csv': 'name,notes\nSupport desk,Open on weekdays\n',
    'questions.yaml': '- { query: row locks, notes: [Database] }\n- { query: zeppelin, notes: [Style] }\n',
  });
}

/** A model's answer to `extract`: one new note, and one that the vault has. */
export function extracted(body) {
  const notes = [
    { title: body, type: 'fact', body, tags: ['ops'] },
    { title: 'Cache', type: 'fact', body: 'The cache holds 200 entries.' },
  ];
  return JSON.stringify({ notes });
}
