import type { LinkTarget } from '../../store/links/resolver.ts';
import type { LinkedNotes } from './linked-notes.ts';

/** All that the renderer knows of a vault. The URLs it is given are trusted. */
export interface RenderHost {
  /** The path of the note or attachment that a link leads to. */
  resolve(link: LinkTarget, from: string): string | undefined;
  /** The URL of a note's page or of an attachment. Without one, the link shows as unresolved. */
  hrefOf(path: string): string | undefined;
  /** For embeds, and for links to headings. */
  notes: LinkedNotes;
  tagHref?(tag: string): string | undefined;
}

export interface NoteSource {
  path: string;
  /** The body, without frontmatter. */
  markdown: string;
  /** A title that the caller shows itself. An opening heading that repeats it is left out. */
  title?: string;
}

export interface RenderedHeading {
  id: string;
  depth: number;
  text: string;
}

export interface Rendered {
  html: string;
  headings: RenderedHeading[];
  /** The id of the heading that was left out, for the caller's title to carry. */
  titleId?: string;
}
