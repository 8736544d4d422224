import type { Element, ElementContent } from 'hast';
import { type Link, markdownLink } from '../../store/note/markdown/links.ts';
import { makeCallout } from './callouts.ts';
import { excerptOf } from './excerpt.ts';
import { withHighlights, withTags } from './inline.ts';
import { labelOf, linkElement, pathOf } from './links.ts';
import { mediaElement, mediaKind } from './media.ts';
import { asWritten, type ParsedNote, PLACEHOLDER, parseMarkdown } from './parse.ts';
import { element, elementsIn, splitText, text, textIn } from './tree.ts';
import type { RenderHost } from './types.ts';

const MAX_DEPTH = 4;
const MAX_EMBEDS = 200;
const MAX_EMBEDDED_CHARACTERS = 1_000_000;

/** What the embeds of one page have used, at every depth. */
interface Spent {
  embeds: number;
  characters: number;
}

/** Adds links, embeds, callouts, highlights and tags to a tree that is already sanitised. */
export class Expander {
  private readonly note: ParsedNote;
  private readonly path: string;
  private readonly host: RenderHost;
  /** The notes and sections that are being embedded, outermost first. */
  private readonly trail: string[];
  private readonly spent: Spent;
  private readonly ownIds: Set<unknown>;

  constructor(
    note: ParsedNote,
    path: string,
    host: RenderHost,
    trail: string[] = [`${path}#`],
    spent: Spent = { embeds: 0, characters: 0 },
  ) {
    this.note = note;
    this.path = path;
    this.host = host;
    this.trail = trail;
    this.spent = spent;
    this.ownIds = new Set(elementsIn(note.tree).map(({ properties }) => properties.id ?? properties.name));
  }

  /** Inside code or a link, text stays as it was written. */
  expand(children: ElementContent[], isLiteral = false): ElementContent[] {
    return (isLiteral ? children : withHighlights(children)).flatMap((node) => {
      if (node.type === 'element') return this.expandElement(node, isLiteral);
      if (node.type !== 'text') return [];
      return isLiteral ? text(asWritten(node.value, this.note)) : this.expandText(node.value);
    });
  }

  private expandText(value: string): ElementContent[] {
    return withTags(value, this.note.tags, (tag) => this.host.tagHref?.(tag)).flatMap((part) =>
      part.type === 'text' ? splitText(part.value, PLACEHOLDER, (at) => this.wikilink(Number(at))) : part,
    );
  }

  private wikilink(at: number): ElementContent {
    const link = this.note.wikilinks[at];
    if (!link) return text('');
    if (link.embed) return this.embed(link);
    return linkElement(link, pathOf(link, this.path, this.host), [text(labelOf(link))], this.host);
  }

  private expandElement(node: Element, isLiteral: boolean): Element {
    const { tagName, properties } = node;
    for (const name of ['alt', 'title']) {
      if (properties[name]) properties[name] = asWritten(String(properties[name]), this.note);
    }
    if (tagName === 'blockquote') makeCallout(node);
    node.children = this.expand(node.children, isLiteral || ['code', 'pre', 'a'].includes(tagName));
    if (tagName === 'a') return this.anchor(node);
    if (tagName === 'img') return this.image(node);
    if (tagName === 'input') properties.ariaLabel = properties.checked ? 'Done' : 'To do';
    // What scrolls sideways must be reachable by keyboard.
    if (tagName === 'pre' || tagName === 'table') properties.tabIndex = 0;
    // A paragraph cannot hold blocks.
    if (tagName === 'p' && elementsIn(node).some((inner) => inner.tagName === 'div')) node.tagName = 'div';
    return node;
  }

  private anchor(node: Element): Element {
    const href = String(node.properties.href ?? '');
    const ownId = this.note.idPrefix + href.slice(1);
    if (href.startsWith('#') && this.ownIds.has(ownId)) {
      node.properties.href = `#${ownId}`;
      return node;
    }
    const link = markdownLink(href, 0, { start: 0, end: 0 }, textIn(node), false);
    if (link) return linkElement(link, pathOf(link, this.path, this.host), node.children, this.host);
    if (href) node.properties.rel = ['noopener', 'noreferrer'];
    return node;
  }

  private image({ properties }: Element): Element {
    const src = String(properties.src ?? '');
    const label = String(properties.alt ?? '');
    if (src === '') return element('span', { className: ['unresolved'] }, [text(label)]);
    const link = markdownLink(src, 0, { start: 0, end: 0 }, label, true);
    const image = link ? this.embed(link) : mediaElement('img', src, label);
    if (image.tagName === 'img')
      for (const name of ['width', 'height', 'title']) image.properties[name] ??= properties[name];
    return image;
  }

  /** What cannot be embedded becomes a link. */
  private embed(link: Link): Element {
    const path = pathOf(link, this.path, this.host);
    const kind = mediaKind(path ?? link.target);
    const src = kind && path && this.host.hrefOf(path);
    if (kind && src) return mediaElement(kind, src, link.label);
    const source = linkElement(link, path, [text(kind ? link.target : labelOf(link))], this.host);
    const content = path === undefined ? undefined : this.embedded(path, link.anchor);
    if (!content) return source;
    return element('div', { className: ['embed'] }, [
      element('div', { className: ['embed-source'] }, [source]),
      ...content,
    ]);
  }

  private embedded(path: string, anchor: string): ElementContent[] | undefined {
    const { spent, trail, host } = this;
    const markdown = host.notes.markdownOf(path);
    if (markdown === undefined || trail.length > MAX_DEPTH || spent.embeds >= MAX_EMBEDS) return undefined;
    if (spent.characters + markdown.length > MAX_EMBEDDED_CHARACTERS) return undefined;
    const id = anchor === '' ? '' : host.notes.idOf(anchor, path);
    const key = `${path}#${id}`;
    if (id === undefined || trail.includes(key)) return undefined;
    spent.embeds++;
    spent.characters += markdown.length;
    const note = parseMarkdown(path, markdown, `embed${spent.embeds}:`);
    const content = id ? excerptOf(note, id) : (note.tree.children as ElementContent[]);
    return content && new Expander(note, path, host, [...trail, key], spent).expand(content);
  }
}
