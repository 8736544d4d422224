import type { Node, ParseError } from 'jsonc-parser';
import { outlineJson } from '../note/frontmatter/json-values.ts';
import { jsonc } from '../note/frontmatter/parsers.ts';

/** A value in the text that it was written in. Merging texts, not values, keeps numbers, escapes and comments. */
export interface Value {
  node: Node;
  source: string;
}

/** A property or an element, with all that is written around it but its comma. */
export interface Member {
  /** The space and the comments above it. */
  lead: string;
  /** A property's name and colon. */
  head: string;
  name?: string;
  value: Value;
  /** The comments after it. */
  tail: string;
}

export interface Container {
  members: Member[];
  hasTrailingComma: boolean;
  /** What stands before the closing bracket. */
  foot: string;
}

export type WrittenMember = Omit<Member, 'value'> & { text: string };

const MAX_DEPTH = 200;
const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"/.source;
const COMMENT = /\/\/[^\n]*|\/\*[\s\S]*?\*\//.source;
const SPACE_OUTSIDE_TEXT = new RegExp(`(${STRING}|${COMMENT})|\\s+`, 'g');
const COMMENT_OR_COMMA = new RegExp(`${COMMENT}|,`, 'g');
const COMMENTS_ON_LINE = new RegExp(`^(?:[ \\t]*(?:${COMMENT}))*`);

/** The root of JSON, which may have comments and trailing commas. Nothing if the text is not JSON. */
export function readValue(source: string): Value | undefined {
  if (outlineJson(source).depth > MAX_DEPTH) return undefined;
  const errors: ParseError[] = [];
  const node = jsonc().parseTree(source, errors, { allowTrailingComma: true });
  return node && errors.length === 0 ? { node, source } : undefined;
}

export function textOf({ node, source }: Value): string {
  return source.slice(node.offset, node.offset + node.length);
}

/** The same for two texts that differ only in layout. */
export function withoutLayout(text: string): string {
  return text.replace(SPACE_OUTSIDE_TEXT, '$1');
}

/** The value of an object's property. */
export function nodeAt(node: Node, name: string): Node | undefined {
  return jsonc().findNodeAtLocation(node, [name]);
}

/** Parts what stands after a member into its own comments, and what leads to the next. */
function splitGap(gap: string): { tail: string; rest: string; hasComma: boolean } {
  const comma = [...gap.matchAll(COMMENT_OR_COMMA)].find(([mark]) => mark === ',')?.index;
  const trivia = comma === undefined ? gap : gap.slice(0, comma) + gap.slice(comma + 1);
  const tail = COMMENTS_ON_LINE.exec(trivia)?.[0] ?? '';
  return { tail, rest: trivia.slice(tail.length), hasComma: comma !== undefined };
}

export function containerOf({ node, source }: Value): Container {
  const children = node.children ?? [];
  const startOf = (index: number): number => children[index]?.offset ?? node.offset + node.length - 1;
  let gap = { tail: '', rest: source.slice(node.offset + 1, startOf(0)), hasComma: false };
  const members = children.map((child, index): Member => {
    const [name, inner = child] = child.type === 'property' ? (child.children ?? []) : [];
    const lead = gap.rest;
    gap = splitGap(source.slice(inner.offset + inner.length, startOf(index + 1)));
    const head = source.slice(child.offset, inner.offset);
    return { lead, head, name: name?.value, value: { node: inner, source }, tail: gap.tail };
  });
  return { members, hasTrailingComma: gap.hasComma, foot: gap.rest };
}

/** What stands between a container's brackets. */
export function writeMembers(members: WrittenMember[], hasTrailingComma: boolean, foot: string): string {
  const leads = [...members.map(({ lead }) => lead), foot];
  const written = members.map(({ lead, head, text, tail }, index) => {
    const comma = index < members.length - 1 || hasTrailingComma ? ',' : '';
    const needsLineEnd = tail.includes('//') && !/^[ \t]*\n/.test(leads[index + 1] ?? '');
    return lead + head + text + comma + tail + (needsLineEnd ? '\n' : '');
  });
  return written.join('') + foot;
}
