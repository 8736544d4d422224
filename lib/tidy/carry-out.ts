import { posix } from 'node:path';
import { edgesOf, resolverOf } from '../graph/link-graph.ts';
import { type Link, wikilinksIn } from '../note/links.ts';
import type { Note } from '../note/note.ts';
import { folderOf, withoutExtension } from '../note/paths.ts';
import { distinctNames, property, textsOf } from '../note/properties.ts';
import { splice } from '../note/ranges.ts';
import { appendText } from '../note/sections.ts';
import { encodePath } from '../publish/urls.ts';
import { retire } from '../review/supersession.ts';
import { oneLine } from '../text/plain.ts';
import { type Edits, linkTo } from '../vault/edits.ts';

export function isInstruction({ summary, properties }: Note): boolean {
  return summary.type === 'proposal' && properties.retire !== undefined;
}

/** Does what an approved instruction of `tidy` says, to the notes as they are now. */
export function carryOut(edits: Edits, proposal: Note): void {
  const { action } = proposal.properties;
  const [keep] = edits.linked(proposal, 'keep');
  const others = edits.linked(proposal, 'retire');
  if (action === 'archive') for (const path of others) retire(edits, path, 'archived');
  if (!keep || action === 'archive') return;
  for (const path of others) {
    if (action === 'merge') absorb(edits, keep, path);
    retire(edits, path, 'superseded', keep);
  }
  edits.set(keep, {
    supersedes: [...new Set([...edits.linked(edits.note(keep), 'supersedes'), ...others])].map(linkTo),
  });
}

/** The kept note gains the other's own paragraphs, tags, names and sources, and the links that led to it. */
function absorb(edits: Edits, keep: string, other: string): void {
  const [kept, absorbed] = [edits.note(keep), edits.note(other)];
  const has = oneLine(kept.body).toLowerCase();
  const ownParts = absorbed.body.split(/\n{2,}/).filter((part) => !has.includes(oneLine(part).toLowerCase()));
  if (ownParts.length > 0) edits.setText(keep, appendText(kept, ownParts.join('\n\n')));
  const listAt = ({ properties }: Note, key: string): string[] => textsOf(property(properties, key));
  for (const [key, from] of [
    ['tags', 'tags'],
    ['aliases', 'aliases'],
    ['cites', 'cites'],
    ['other_sources', 'source'],
  ] as const) {
    const own = listAt(kept, key);
    const all = distinctNames([
      ...own,
      ...listAt(absorbed, from).filter((value) => !listAt(kept, from).includes(value)),
    ]);
    if (all.length > own.length) edits.set(keep, { [key]: all });
  }
  const sources = new Set(
    edgesOf(edits.current)
      .filter(({ to }) => to === other)
      .map(({ from }) => from),
  );
  for (const path of sources) if (path !== other && !edits.isRemoved(path)) redirect(edits, path, other, keep);
}

function redirect(edits: Edits, path: string, from: string, to: string): void {
  const note = edits.note(path);
  if (isInstruction(note)) return;
  const targetFor = ({ kind }: Link): string =>
    kind === 'wiki' ? withoutExtension(to) : encodePath(posix.relative(`/${folderOf(path)}`, `/${to}`));
  const rewrites = (links: Link[], offset: number): { start: number; end: number; text: string }[] =>
    links
      .filter((link) => resolverOf(edits.current).resolve(link, path) === from)
      .map((link) => ({
        start: offset + link.targetRange.start,
        end: offset + link.targetRange.end,
        text: targetFor(link),
      }));
  edits.setText(
    path,
    splice(note.text, [
      ...rewrites(wikilinksIn(note.text.slice(0, note.bodyStart)), 0),
      ...rewrites(note.outline.links, note.bodyStart),
    ]),
  );
}
