import type { ElementContent } from 'hast';
import { nameKey } from '../../base/fold.ts';
import { oneLine } from '../../base/strings.ts';
import { Expander } from './expander.ts';
import { parseMarkdown } from './parse.ts';
import { htmlOf } from './sanitized.ts';
import { depthOf, isBlank, textIn } from './tree.ts';
import type { NoteSource, Rendered, RenderedHeading, RenderHost } from './types.ts';

export type { NoteSource, Rendered, RenderedHeading, RenderHost };

/** Obsidian-flavoured markdown as HTML in which nothing of the note can run. */
export function renderNote({ path, markdown, title }: NoteSource, host: RenderHost): Rendered {
  const note = parseMarkdown(path, markdown, 'note:');
  const children = new Expander(note, path, host).expand(note.tree.children as ElementContent[]);
  const first = children.find((node) => !isBlank(node));
  const repeatsTitle = first && title && depthOf(first) === 1 && nameKey(oneLine(textIn(first))) === nameKey(title);
  const dropped = repeatsTitle ? first : undefined;

  const headings: RenderedHeading[] = [];
  let titleId: string | undefined;
  for (const [id, node] of note.targets) {
    // Blocks come first, so a heading that is also one keeps the id that search hits use.
    node.properties.id = id;
    const depth = depthOf(node);
    if (node === dropped) titleId = id;
    else if (depth && !id.startsWith('^')) headings.push({ id, depth, text: oneLine(textIn(node)) });
  }
  return { html: htmlOf({ type: 'root', children: children.filter((node) => node !== dropped) }), headings, titleId };
}
