import { posix } from 'node:path';
import { oneLine } from '../../base/strings.ts';
import type { PublishSettings } from '../../store/gate/audience.ts';
import { strictnessOf } from '../../store/gate/inherit.ts';
import { notesMentioning, resolverOf } from '../../store/links/link-graph.ts';
import { retargetNote, targetSplices } from '../../store/links/rewrite-targets.ts';
import { hiddenRanges } from '../../store/note/markdown/without-hidden.ts';
import type { Note } from '../../store/note/note.ts';
import { markedOf } from '../../store/note/note.ts';
import { folderOf, withoutExtension } from '../../store/note/paths.ts';
import { distinctNames, property, textsOf } from '../../store/note/properties.ts';
import { splice } from '../../store/note/ranges.ts';
import { appendText } from '../../store/note/sections.ts';
import { isCurrent } from '../../store/note/status.ts';
import { type Edits, linkTo } from '../../store/write/edits.ts';
import { retire } from './supersession.ts';
import { takeIn } from './take-in.ts';

const BLOCK = /(?:^ *(`{3,}|~{3,})[\s\S]*?^ *\1.*\n?|^.*\S.*\n?)+/gm;

export function isInstruction({ summary, properties }: Note): boolean {
  return summary.type === 'proposal' && properties.retire !== undefined;
}

/** Does what an approved instruction of `tidy` says, to the notes as they are now. */
export async function carryOut(edits: Edits, proposal: Note): Promise<void> {
  const { action } = proposal.properties;
  const [keep] = edits.linked(proposal, 'keep');
  const others = edits.linked(proposal, 'retire');
  if (action === 'archive') for (const path of others) retire(edits, path, 'archived');
  if (!keep || action === 'archive') return;
  // Otherwise no note in use would be left to say it.
  if (!isCurrent(edits.note(keep).summary)) {
    edits.store.warn(`${keep} has been retired since the proposal was made, so nothing was changed.`);
    return;
  }
  const { publish } = await edits.store.config();
  for (const path of others) {
    if (action === 'merge') await takeIn(edits, keep, edits.note(path), () => absorb(edits, keep, path, publish));
    retire(edits, path, 'superseded', keep);
  }
  edits.set(keep, {
    supersedes: [...new Set([...edits.linked(edits.note(keep), 'supersedes'), ...others])].map(linkTo),
  });
}

/** The kept note gains the other's own paragraphs, tags, names and sources, and the links that led to it. */
function absorb(edits: Edits, keep: string, other: string, publish?: PublishSettings): void {
  const [kept, absorbed] = [edits.note(keep), edits.note(other)];
  const has = oneLine(kept.body).toLowerCase();
  const ownParts = blocksOf(bodyAsSeenFrom(edits, absorbed, keep)).filter(
    (part) => !has.includes(oneLine(part).toLowerCase()),
  );
  if (ownParts.length > 0) edits.setText(keep, appendText(kept, ownParts.join('\n\n')));
  const listAt = ({ properties }: Note, key: string): string[] => textsOf(property(properties, key));
  const gained = {
    tags: listAt(absorbed, 'tags'),
    aliases: listAt(absorbed, 'aliases'),
    cites: listAt(absorbed, 'cites'),
    other_sources: [...listAt(absorbed, 'source'), ...listAt(absorbed, 'other_sources')].filter(
      (source) => !listAt(kept, 'source').includes(source),
    ),
  };
  for (const [key, values] of Object.entries(gained)) {
    const own = listAt(kept, key);
    const all = distinctNames([...own, ...values]);
    if (all.length > own.length) edits.set(keep, { [key]: all });
  }
  const resolver = resolverOf(edits.current);
  const sources = notesMentioning(edits.current, (link, from) => resolver.resolve(link, from) === other);
  for (const path of sources) if (path !== other && !edits.isRemoved(path)) redirect(edits, path, other, keep, publish);
}

/** Paragraphs and whole code blocks, without the heading that is the note's title. A span or a comment is never split. */
function blocksOf(body: string): string[] {
  const hidden = hiddenRanges(body);
  // A letter in place of each hidden character, so that a blank line in there ends no block.
  const solid = splice(
    body,
    hidden.map(({ start, end }) => ({ start, end, text: 'x'.repeat(end - start) })),
  );
  const titleEnd = /^\s*# .*/.exec(solid)?.[0].length ?? 0;
  const from = hidden.some(({ start }) => start < titleEnd) ? 0 : titleEnd;
  return [...solid.slice(from).matchAll(BLOCK)].map(({ 0: block, index }) =>
    body.slice(from + index, from + index + block.length).trimEnd(),
  );
}

function relativeTarget(from: string, to: string): string {
  return posix.relative(`/${folderOf(from)}`, `/${to}`);
}

/** A note's body, with links that still lead to the same files when it stands in another note. */
function bodyAsSeenFrom(edits: Edits, note: Note, path: string): string {
  const resolver = resolverOf(edits.current);
  const rewrites = targetSplices(note.body, (link) => {
    const target = resolver.resolve(link, note.path);
    if (!target || resolver.resolve(link, path) === target) return undefined;
    return link.kind === 'wiki' ? target.replace(/\.md$/, '') : relativeTarget(path, target);
  });
  return splice(note.body, rewrites);
}

function redirect(edits: Edits, path: string, from: string, to: string, publish?: PublishSettings): void {
  const note = edits.note(path);
  // The gate drops a label that tells a hidden note's name only while the link leads to that note.
  if (isInstruction(note) || strictnessOf(markedOf(edits.note(from)), publish) > strictnessOf(markedOf(note), publish))
    return;
  const text = retargetNote(note, (link) => {
    if (resolverOf(edits.current).resolve(link, path) !== from) return undefined;
    return link.kind === 'wiki' ? withoutExtension(to) : relativeTarget(path, to);
  });
  edits.setText(path, text);
}
