import { hidesMore } from '../gate/words.ts';
import type { Side } from './hunks.ts';
import { contentOf, idOf, interleaved, isReordered, type Keyed, keyedBy, keyedByDescent } from './json-keys.ts';
import {
  type Container,
  containerOf,
  type Member,
  nodeAt,
  readValue,
  textOf,
  type Value,
  type WrittenMember,
  withoutLayout,
  writeMembers,
} from './json-layout.ts';
import { type MergedText, winnersOf, withEndOf, yieldedIn } from './lines.ts';
import { mergeNoteTexts } from './note.ts';

/** The names that lead to a value, with `*` for any element. */
const CARDS = '/nodes';
const CARD_TEXT = '/nodes/*/text';

/** Writes one of the two results: that which stays in place, or its alternative. */
class JsonMerge {
  /** The side that stays in place, for each clash. */
  readonly winners: Side[] = [];
  /** Cards that stay though one side deleted them. */
  readonly neededCards = new Set<string>();
  private readonly isCanvas: boolean;
  private readonly isAlternative: boolean;

  constructor(isCanvas: boolean, isAlternative: boolean) {
    this.isCanvas = isCanvas;
    this.isAlternative = isAlternative;
  }

  document(base: Value | undefined, first: Value, second: Value): string {
    const around = (part: (root: Value) => string): string => this.whole(base && part(base), part(first), part(second));
    return (
      around(({ node, source }) => source.slice(0, node.offset)) +
      this.value(base, first, second, '') +
      around(({ node, source }) => source.slice(node.offset + node.length))
    );
  }

  private clash<Version>(first: Version, second: Version, winner: Side = 0): Version {
    this.winners.push(winner);
    return (winner === 1) === this.isAlternative ? first : second;
  }

  /** For text that is not merged any finer. A change of layout gives way to any other. */
  private whole(base: string | undefined, first: string, second: string): string {
    if (first === second || second === base) return first;
    if (first === base) return second;
    const [was, ours, theirs] = [base ?? '', first, second].map(withoutLayout);
    if (ours === theirs || theirs === was) return first;
    return ours === was ? second : this.clash(first, second, hidesMore(second, first) ? 1 : 0);
  }

  private value(base: Value | undefined, first: Value, second: Value, place: string): string {
    const [was, ours, theirs] = [base && textOf(base), textOf(first), textOf(second)];
    const { type } = first.node;
    const mayLackCards = this.neededCards.size > 0 && (place === '' || place === CARDS);
    const isOneSided = ours === theirs || ours === was || theirs === was;
    if (type !== second.node.type || (isOneSided && !mayLackCards)) return this.whole(was, ours, theirs);
    const origin = base?.node.type === type ? base : undefined;
    if (type === 'string' && origin && this.isCanvas && place === CARD_TEXT)
      return this.cardText([origin.node.value, first.node.value, second.node.value]);
    const isContainer = type === 'object' || type === 'array';
    return (isContainer ? this.container(origin, first, second, place) : undefined) ?? this.whole(was, ours, theirs);
  }

  private cardText(texts: [string, string, string]): string {
    const merged = withEndOf(texts, mergeNoteTexts('Card.md', ...texts));
    this.winners.push(...winnersOf(merged));
    return JSON.stringify(this.isAlternative ? (merged.alternative ?? merged.text) : merged.text);
  }

  private container(base: Value | undefined, first: Value, second: Value, place: string): string | undefined {
    const [was, ours, theirs] = [base && containerOf(base), containerOf(first), containerOf(second)];
    const versions = [was?.members ?? [], ours.members, theirs.members];
    const isArray = first.node.type === 'array';
    if (isArray && isTuple(versions)) return undefined;
    const keyed = isArray ? (keyedBy(versions, idOf) ?? keyedByDescent(versions)) : keyedBy(versions, nameOf);
    if (!keyed) return undefined;
    const [inBase, inFirst, inSecond] = keyed as [Keyed, Keyed, Keyed];
    // The order of cards only says which lies on top, and is not worth a review.
    const isOrdered = isArray && !this.isCanvas;
    const merged = this.order(inBase, inFirst, inSecond, isOrdered).flatMap((key) => {
      const isNeeded = place === CARDS && this.neededCards.has(key);
      const inner = `${place}/${isArray ? '*' : key}`;
      return this.member(inBase.get(key), inFirst.get(key), inSecond.get(key), inner, isNeeded) ?? [];
    });
    const isSet = isArray && keyedBy(versions, contentOf) !== undefined;
    const members = spacedLike([ours, theirs], isSet ? distinct(merged) : merged);
    // The foot of an empty container says nothing about that of a full one.
    const [one = ours, other = one] = [ours, theirs].filter((side) => side.members.length > 0);
    const hasComments = [was, ours, theirs].some((version) => version?.foot.trim());
    const foot = hasComments
      ? this.whole(was?.foot, ours.foot, theirs.foot)
      : this.whole(was?.foot, one.foot, other.foot);
    const inside = writeMembers(members, one.hasTrailingComma && members.length > 0, foot);
    return isArray ? `[${inside}]` : `{${inside}}`;
  }

  private order(base: Keyed, first: Keyed, second: Keyed, isOrdered: boolean): string[] {
    const [byFirst, bySecond] = [interleaved(first, second), interleaved(second, first)];
    if (!isReordered(base, second)) return byFirst;
    if (!isReordered(base, first)) return bySecond;
    return isOrdered && isReordered(first, second) ? this.clash(byFirst, bySecond) : byFirst;
  }

  private member(
    base: Member | undefined,
    first: Member | undefined,
    second: Member | undefined,
    place: string,
    isNeeded: boolean,
  ): WrittenMember | undefined {
    if (first && second) {
      const part = (name: 'lead' | 'head' | 'tail'): string => this.whole(base?.[name], first[name], second[name]);
      const text = this.value(base?.value, first.value, second.value, place);
      return { lead: part('lead'), head: part('head'), text, tail: part('tail') };
    }
    const only = (first ?? second) as Member;
    // An edit beats a deletion.
    const stays = !base || isNeeded || meaningOf(base) !== meaningOf(only);
    return stays ? { ...only, text: textOf(only.value) } : undefined;
  }
}

const nameOf = ({ name }: Member): string | undefined => name;
const meaningOf = (member: Member): string => [member.lead.trim(), contentOf(member), member.tail.trim()].join('\n');

/** Numbers in fixed places, such as a colour or a point, are one value. */
function isTuple(versions: Member[][]): boolean {
  const [, first, second] = versions;
  const isFixed = first?.length === second?.length && [0, first?.length].includes(versions[0]?.length);
  return isFixed && versions.flat().every(({ value }) => value.node.type === 'number');
}

function distinct(members: WrittenMember[]): WrittenMember[] {
  const seen = new Set<string>();
  return members.filter(({ text }) => {
    const content = withoutLayout(text);
    return !seen.has(content) && seen.add(content);
  });
}

/** On one line, the first member has no space before it and the others do, whichever of them comes first now. */
function spacedLike(sides: Container[], members: WrittenMember[]): WrittenMember[] {
  const isInline = (lead: string | undefined): lead is string => lead !== undefined && /^ *$/.test(lead);
  const [opening, later] = [0, 1].map((index) => sides.map((side) => side.members[index]?.lead).find(isInline));
  return members.map((member, index) => {
    const isMisplaced = isInline(member.lead) && (index === 0 || member.lead === opening);
    return isMisplaced ? { ...member, lead: (index === 0 ? opening : later) ?? member.lead } : member;
  });
}

/** The ids that a canvas's edges lead to, and that none of its cards has. */
function missingCards(canvas: string): string[] {
  const root = readValue(canvas)?.node;
  const valuesIn = (list: string, name: string): string[] =>
    ((root && nodeAt(root, list))?.children ?? []).map((item) => String(nodeAt(item, name)?.value));
  const cards = new Set(valuesIn('nodes', 'id'));
  return [...valuesIn('edges', 'fromNode'), ...valuesIn('edges', 'toNode')].filter((id) => !cards.has(id));
}

/**
 * Merges two edits of JSON by its structure: objects by key, and arrays by `id` or else by element. In a canvas, a
 * card's text merges like a note, and a card stays as long as an edge leads to it.
 */
export function mergeJson(base: Value | undefined, first: Value, second: Value, isCanvas: boolean): MergedText {
  const write = (isAlternative: boolean): { text: string; winners: Side[] } => {
    const merge = new JsonMerge(isCanvas, isAlternative);
    const text = merge.document(base, first, second);
    for (const id of isCanvas ? missingCards(text) : []) merge.neededCards.add(id);
    return { text: merge.neededCards.size > 0 ? merge.document(base, first, second) : text, winners: merge.winners };
  };
  const { text, winners } = write(false);
  const alternative = winners.length > 0 ? write(true).text : text;
  return alternative === text ? { text } : { text, alternative, yielded: yieldedIn(winners) };
}
