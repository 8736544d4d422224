import { isCanvas, isNote } from './files.js';
import { isSecret, markersIn } from './ledger.js';

export const newPicture = (ledger) => `\0${ledger.marker()}\0`;

/** A body whose links make a move change several files. */
export function newBody(ledger, linked) {
  const links = linked.map((name) => `[[${name}]]`).join(' ');
  return `${ledger.sentence()} ${ledger.sentence()}\n${ledger.sentence()}\n\nSee ${links}\n`;
}

export const newSpan = (ledger) =>
  `<private>\n${ledger.sentence('Secret')}\n${ledger.sentence('Secret')}\n</private>\n`;

export function newCard(ledger) {
  const text = ledger.sentence();
  return { id: `card${ledger.count}`, type: 'text', text, x: 0, y: 0, width: 200, height: 100 };
}

export const canvasOf = (nodes) => JSON.stringify({ nodes, edges: [] }, null, '\t');

function changedNote(text, ledger, { pick }) {
  const old = pick(markersIn(text));
  if (!old) return `${text}${ledger.sentence()}\n`;
  // What is written beside a secret is in the same span, and is a secret too.
  const fresh = () => ledger.marker(isSecret(old) ? 'Secret' : 'Fact');
  const word = new RegExp(`\\b${old}\\b`);
  const lineOrSentence = new RegExp(`^${old} holds\\.\n|\\b${old}\\b(?: holds\\. ?)?`, 'm');
  const reword = () => text.replace(word, fresh());
  return pick([
    reword,
    reword,
    reword,
    () => text.replace(word, `${old} holds. ${fresh()}`),
    () => text.replace(word, `${old} holds.\n${fresh()}`),
    () => text.replace(lineOrSentence, ''),
    () => `${text}${pick([newSpan, () => `<private>${ledger.sentence('Secret')}</private>\n`])(ledger)}`,
  ])();
}

function changedCanvas(text, ledger, { pick }) {
  const { nodes } = JSON.parse(text);
  const card = pick(nodes);
  const withCard = (changes) => nodes.map((node) => (node === card ? { ...node, ...changes } : node));
  const change = pick([
    () => [...nodes, newCard(ledger)],
    () => withCard({ text: ledger.sentence() }),
    () => withCard({ x: pick([100, 200, 300]) }),
    () => nodes.filter((node) => node !== card),
  ]);
  return canvasOf(change());
}

/** What a user might make of a file's content. */
export function changed(path, text, ledger, dice) {
  if (isNote(path)) return changedNote(text, ledger, dice);
  return isCanvas(path) ? changedCanvas(text, ledger, dice) : newPicture(ledger);
}
