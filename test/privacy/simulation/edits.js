import { REACH } from './markers.js';
import { TOPIC } from './notes.js';

const BLOCK = /^(?:<private>|%%)\n[\s\S]*?\n(?:<\/private>|%%)\n/m;
const LOG_LINE = /^The \w+ log says (qz\w+) .*\n/m;
const NEXT_LINE = /^Its next line.*\n/m;

/** Makes a note private or a draft. What only it says may then go no further. */
export function marked(text, dice, markers) {
  const [line, reach] = dice.pick([
    ['private: true', REACH.owner],
    ['draft: true', REACH.agent],
  ]);
  if (!text.startsWith('---\n') || /private:|draft:/i.test(text)) return text;
  markers.limit([LOG_LINE, NEXT_LINE].map((own) => own.exec(text)?.[0]).join(), reach);
  return text.replace('---\n', `---\n${line}\n`);
}

/** Hides words that were open. */
export function wrapped(text, dice, markers) {
  const [line, word] = LOG_LINE.exec(text) ?? [];
  // A second pair of %% around the line would open it again.
  if (!line || text.includes(`%%\n${line}`)) return text;
  const [open, close, reach] = dice.pick([
    ['<private>', '</private>', REACH.owner],
    ['%%', '%%', REACH.export],
  ]);
  markers.limit(word, reach);
  const isWholeLine = dice.chance(0.5);
  return text.replace(line, isWholeLine ? `${open}\n${line}${close}\n` : line.replace(word, open + word + close));
}

/** Two edits of one note, as two machines might make them. Neither lays anything open. */
export function randomEdits(base, dice, markers) {
  const own = markers.reaches.get(LOG_LINE.exec(base)?.[1]) ?? REACH.public;
  const block = BLOCK.exec(base)?.[0];
  const inBlock = () => markers.next(Math.min(own, block.startsWith('%%') ? REACH.export : REACH.owner));
  const moved = (text, part) => (part ? `${text.replace(part, '')}\n${part}` : text);
  const hiding = [
    (text) => wrapped(text, dice, markers),
    (text) => wrapped(text, dice, markers),
    (text) => marked(text, dice, markers),
    ...(block ? [(text) => text.replace(block, ''), (text) => moved(text, block)] : []),
  ];
  const editing = [
    (text) => text.replace('little else', 'much more'),
    (text) => text.replace(' log says ', ' log now says '),
    (text) => moved(text, LOG_LINE.exec(text)?.[0]),
    (text) => `${text}\nLater the ${TOPIC} had ${markers.next(own)} too.\n`,
    ...(block
      ? [(text) => text.replace('Second ', `Second ${inBlock()} `), (text) => text.replace('Second ', '')]
      : []),
  ];
  // The editing side comes first: it writes by what the note was, and cannot know what the other hides.
  const second = dice.pick(dice.chance(0.85) ? editing : hiding)(base);
  return [dice.pick(hiding)(base), second];
}
