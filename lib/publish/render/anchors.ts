import GithubSlugger, { slug } from 'github-slugger';
import { type Heading, scanMarkdown } from '../../store/note/markdown/scan.ts';
import { headingText } from '../../store/note/passages.ts';

export interface Anchor extends Heading {
  id: string;
  text: string;
}

/** Ids come from the scanner's headings and not from remark's, so that they equal the anchors of search hits. */
export function anchorsOf(markdown: string, headings: Heading[]): Anchor[] {
  const slugger = new GithubSlugger();
  return headings.map((heading) => {
    const text = headingText(markdown, heading);
    return { ...heading, text, id: slugger.slug(text) };
  });
}

/** Obsidian drops punctuation when it writes a link to a heading. */
function looseKey(text: string): string {
  return slug(text).replaceAll('-', '');
}

/** The ids of one note's headings, by each name that a link may use. */
export class AnchorIndex {
  private readonly anchors: Anchor[];
  /** Places in `anchors`, in order. */
  private readonly byName = new Map<string, number[]>();
  private readonly byLooseKey = new Map<string, number[]>();

  constructor(markdown: string, isMdx: boolean) {
    this.anchors = anchorsOf(markdown, scanMarkdown(markdown, isMdx).headings);
    this.anchors.forEach(({ text, id }, place) => {
      for (const name of new Set([text, id])) addPlace(this.byName, name, place);
      addPlace(this.byLooseKey, looseKey(text), place);
    });
  }

  /** The id that a link's `Heading`, `Heading#Subheading`, slug or `^block` means. */
  idOf(anchor: string): string | undefined {
    if (anchor.startsWith('^')) return anchor.toLowerCase();
    let place = -1;
    const isLater = (other: number): boolean => other > place;
    for (const name of anchor.split('#').filter(Boolean)) {
      const next = this.byName.get(name)?.find(isLater) ?? this.byLooseKey.get(looseKey(name))?.find(isLater);
      if (next === undefined) return undefined;
      place = next;
    }
    return this.anchors[place]?.id;
  }
}

function addPlace(places: Map<string, number[]>, name: string, place: number): void {
  const known = places.get(name);
  if (known) known.push(place);
  else places.set(name, [place]);
}
