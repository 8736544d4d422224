import { isMdxPath } from '../../store/note/paths.ts';
import { AnchorIndex } from './anchors.ts';

/** The notes that pages link to and embed. Each is read once, however many links lead to it. */
export class LinkedNotes {
  private readonly read: (path: string) => string | undefined;
  private readonly bodies = new Map<string, string | undefined>();
  private readonly anchors = new Map<string, AnchorIndex>();

  /** `read` gives a note's body, and nothing for an attachment. */
  constructor(read: (path: string) => string | undefined) {
    this.read = read;
  }

  markdownOf(path: string): string | undefined {
    if (!this.bodies.has(path)) this.bodies.set(path, this.read(path));
    return this.bodies.get(path);
  }

  /** The id that a link's anchor means in a note. */
  idOf(anchor: string, path: string): string | undefined {
    const index = this.anchors.get(path) ?? new AnchorIndex(this.markdownOf(path) ?? '', isMdxPath(path));
    this.anchors.set(path, index);
    return index.idOf(anchor);
  }
}
