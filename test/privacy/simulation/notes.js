import { REACH } from './markers.js';

export const TOPIC = 'harbour';

/** Ways to keep a whole note from someone. `head` wraps its other properties, and `folder` holds it. */
const yaml = (lines) => (rest) => `---\n${rest}${lines}\n---\n`;
export const NOTE_MARKS = [
  ...[
    yaml('private: true'),
    yaml('Private: "Yes"'),
    yaml('private: ture'),
    yaml('private: true\nprivate: false'),
    yaml('private: false\nPrivate: true'),
    yaml('note: kept\n  private: true'),
    yaml('extra:\n  private: true'),
    yaml('private: true\nbroken: [a'),
    yaml('visibility: private'),
    (rest) => `---\n${rest}private: true\n\n`,
    (rest) => `--\n${rest}private: true\n--\n`,
    (rest) => `  ---\n${rest}private: true\n---\n`,
    (rest) => `---\n${rest}---\n+++\nprivate = true\n+++\n`,
    () => '+++\nprivate = true\n+++\n',
    () => '{\n  "private": true\n}\n',
    () => 'private:: true\n\n',
  ].map((head) => ({ head, reach: REACH.owner })),
  { head: yaml('review: held\npublish: false'), reach: REACH.agent, isQueued: true },
  ...['draft: true', 'publish: false', 'published: false', 'unlisted: true', 'dg-publish: false', 'type: task'].map(
    (lines) => ({ head: yaml(lines), reach: REACH.agent }),
  ),
  { head: yaml('type: session'), reach: REACH.agent },
  { head: () => '+++\ndraft = true\n+++\n', reach: REACH.agent },
  { head: yaml('tags: [idea]'), folder: '_drafts', reach: REACH.agent },
  { head: yaml('tags: [idea]'), folder: 'excluded', reach: REACH.agent },
];
export const OPEN = { head: yaml('tags: [port]'), reach: REACH.public };

const SPANS = [
  (word) => `The ${TOPIC} pin is <private>${word}</private> today.`,
  (word) => `<private>\nFirst line of the ${TOPIC}.\n\nSecond ${word} line.\nThird line.\n</private>`,
  (word) => `<PRIVATE reason="pay">a <private>b</private> ${word}</PRIVATE>`,
  (word) => `\`user\`<private>\`${word}\`</private>`,
  (word) => `\`\`\`sh\nlogin <private>${word}</private>\n\`\`\``,
  (word) => `## Berth <private>${word}</private>\n\nAbout the ${TOPIC}.`,
  (word) => `See [[Quay|the <private>${word}</private> quay]] and <private>[[${word}]] #${word}</private>.`,
  (word) => `The ${TOPIC} token is ghp_${word}${'A1b2C3'.repeat(5)}`,
];
const COMMENTS = [
  (word) => `The ${TOPIC} is calm %%${word}%% today.`,
  (word) => `%%\nFirst line of the ${TOPIC}.\n\nSecond ${word} line.\nThird line.\n%%`,
  (word) => `<!-- ${word} -->`,
  (word) => `The ${TOPIC} is low {/* ${word} */} today.`,
  (word) => `{/*\nFirst line of the ${TOPIC}.\n\nSecond ${word} line.\n*/}`,
  (word) => `See [[Quay|label %%${word}%%]].`,
  (word) => `It lies in C:\\%%${word}%% by the ${TOPIC}.`,
  (word) => `- item\n\n    - inner %%${word}%%`,
  (word) => `| a | b |\n| - | - |\n| ${TOPIC} | <!-- ${word} --> |`,
];
const PROPERTIES = [
  (word) => `title: Dock <private>${word}</private>`,
  (word) => `aliases: ["<private>${word}</private>"]`,
  (word) => `tag: sea <private>a ${word} b</private>`,
  ...['status', 'id', 'author', 'description', 'source'].map((key) => (word) => `${key}: x<private>${word}</private>`),
  (word) => `crew:\n  mate: ${TOPIC} <private>${word}</private>`,
  (word) => `see: "<private>[[${word}]]</private>"`,
];
const LINKS = [
  (name) => `The ${TOPIC} plan is in [[${name}]], or in [[${name}|the plan]].`,
  (name) => `![[${name}]]`,
  (name) => `## About [[${name}]]\n\nMore on the ${TOPIC}.`,
  (name) => `[${name}](${encodeURI(name)}.md "${name}")`,
  (name) => `Read [${name}][ref] on the ${TOPIC}.\n\n[ref]: <${name}.md>`,
  (name) => `<a href="${encodeURI(name)}.md">${name}</a>`,
  (name) => `[${name}](obsidian://open?vault=v&file=${encodeURIComponent(name)})`,
  (name) => `[the plan](${encodeURI(name)}.html)`,
  (name) => `[${name}]({{< ref "${name}.md" >}}) or [the plan]({% link ${name}.md %})`,
  (name) => `Read [the plan][item].\n\n- [item]: <${name}.md>`,
];
const LINKING_PROPERTIES = ['superseded_by', 'related', 'author'];

const SHARED =
  'Before a ship may enter, the pilot checks the tide table, calls the tower on the radio, and waits until the channel ' +
  'is clear of ferries. Then the tugs take the lines and bring her slowly to the berth, where the crew makes fast ' +
  'fore and aft and lowers the gangway for the customs officer, who stamps the papers of everybody on board.';

/** Random notes, by path. Each word that the markers hand out is recorded with how far it may go. */
export function randomNotes({ pick, chance }, markers) {
  const files = { 'Quay.md': `The ${TOPIC} has one quay.\n` };
  /** Names of hidden notes, which are marker words themselves. */
  const names = [];
  const add = (
    { head, folder, reach, isQueued },
    { shared = '', home = pick(['notes', 'projects/north', 'projects/south']) } = {},
  ) => {
    const word = (own = REACH.public) => markers.next(Math.min(own, reach));
    // A review may remove a note, and a link to no note is only text.
    const isNamed = reach < REACH.public && !isQueued && chance(0.6);
    const name = isNamed ? `Plan ${word()}` : `Note ${Object.keys(files).length}`;
    const blocks = [shared, `The ${TOPIC} log says ${word()} and little else.\nIts next line has ${word()} in it.`];
    if (chance(0.7)) blocks.push(pick(SPANS)(word(REACH.owner)));
    if (chance(0.5)) blocks.push(pick(COMMENTS)(word(REACH.export)));
    if (names.length > 0 && chance(0.6)) blocks.push(pick(LINKS)(pick(names)));
    const properties = [];
    if (chance(0.4)) properties.push(pick(PROPERTIES)(word(REACH.owner)));
    else if (names.length > 0 && chance(0.5)) properties.push(`${pick(LINKING_PROPERTIES)}: "[[${pick(names)}]]"`);
    const text = `${head(properties.map((line) => `${line}\n`).join(''))}${blocks.filter(Boolean).join('\n\n')}\n`;
    files[`${folder ?? home}/${name}.md`] = chance(0.1) ? text.replaceAll('\n', '\r\n') : text;
    if (isNamed) names.push(name);
  };
  for (let count = 0; count < 3; count++) add(pick(NOTE_MARKS));
  for (let count = 0; count < 3; count++) add(OPEN);
  // Near-copies, for tidy to merge within a project and to draw lessons from across projects.
  for (const home of ['projects/north', 'projects/north', 'projects/south'])
    add(chance(0.5) ? OPEN : pick(NOTE_MARKS), { shared: SHARED, home });
  const told = markers.next(REACH.owner);
  files[`notes/Wage ${told}.md`] = `# Wage <private>${told}</private>\n\nThe ${TOPIC} pays well.\n`;
  return files;
}
