import type { Nearest } from '../../lib/engine/rank/nearest.ts';
import { estimateTokens, quoted } from '../../lib/engine/text/budget.ts';
import { inReadingOrder, type Part } from '../../lib/engine/text/excerpt.ts';
import { areRivals } from '../../lib/engine/text/rivals.ts';
import type { FoundPassage } from './passages.ts';

export interface WebSource {
  /** The number under which `text` cites it. */
  number: number;
  path: string;
  title: string;
  /** These two are of its best passage. */
  heading: string;
  url: string;
}

export interface WebContext {
  /** Empty when nothing matches. */
  text: string;
  tokens: number;
  sources: WebSource[];
  /** The question's words that no note has, and those that were searched in their place. */
  nearest?: Nearest[];
}

/** Gives shorter texts of a passage that may fit into `tokens`, the best first. */
export type Shortener = (text: string, tokens: number, fits: (text: string) => boolean) => string[];

interface Offer extends FoundPassage {
  /** Another note says nearly the same, so this one is given with its date. */
  hasRival?: boolean;
}

interface Block {
  number: number;
  best: Offer;
  parts: Part[];
  text: string;
  tokens: number;
}

const BETWEEN_BLOCKS = '\n\n';
/** What quoting adds to a shortened passage, about. */
const QUOTING_TOKENS = 8;

/** Takes the passages in their order until the budget is used. Those of one note stand together under its number. */
export function packContext(passages: Offer[], budget: number, shorten: Shortener): WebContext {
  const blocks = new Map<number, Block>();
  const counted = new Map<string, number>();
  let left = budget;
  for (const offer of passages) {
    const known = blocks.get(offer.note);
    const { number = blocks.size + 1, best = offer, parts = [], tokens: spent = 0 } = known ?? {};
    const blockWith = (text: string): Block =>
      blockOf(number, best, [...parts, { passage: offer.passage, text, isCut: text !== offer.text }], counted);
    const fits = (block: Block): boolean => block.tokens - spent <= left;
    // No text takes fewer tokens than a quarter of its length, and that is known without counting.
    let block = offer.text.length / 4 <= left + offer.heading.length ? blockWith(offer.text) : undefined;
    if (!block || !fits(block)) {
      const room = left - QUOTING_TOKENS - (known ? 0 : blockWith('').tokens);
      const shorter = shorten(offer.text, room, (text) => fits(blockWith(text)));
      block = shorter.filter(hasContent).map(blockWith).find(fits);
    }
    if (!block || !hasContent(offer.text)) continue;
    blocks.set(offer.note, block);
    left -= block.tokens - spent;
  }
  const text = [...blocks.values()].map((block) => block.text).join(BETWEEN_BLOCKS);
  const sources = [...blocks.values()].map(({ number, best: { card, heading, url } }) => ({
    number,
    path: card.path,
    title: card.title,
    heading,
    url,
  }));
  return { text, tokens: estimateTokens(text, counted), sources };
}

export function withoutHeading(passage: string): string {
  return passage.trim().replace(/^#{1,6} .*\n/, '');
}

function hasContent(text: string): boolean {
  return text.trim() !== '';
}

function blockOf(number: number, best: Offer, parts: Part[], counted: Map<string, number>): Block {
  const { card, heading, url, hasRival } = best;
  const section = heading && heading !== card.title ? ` › ${heading}` : '';
  const label = `[${number}] ${card.title}${section} (${url})${hasRival ? ` · ${card.date?.slice(0, 10)}` : ''}`;
  const content = inReadingOrder(parts);
  const startsWithBest = parts.every(({ passage }) => passage >= best.passage);
  const text = `${label}\n${quoted(startsWithBest ? withoutHeading(content) : content)}`;
  return { number, best, parts, text, tokens: estimateTokens(number > 1 ? BETWEEN_BLOCKS + text : text, counted) };
}

/** Where two dated notes say nearly the same, the newer takes the place of the better, which follows it. */
export function newerFirst(passages: FoundPassage[]): Offer[] {
  const offers: Offer[] = [];
  for (const passage of passages) {
    const { date } = passage.card;
    const isRival = ({ note, card, text }: Offer): boolean =>
      note !== passage.note && card.date !== undefined && areRivals(text, passage.text);
    const rivals = date ? offers.filter(isRival) : [];
    for (const rival of rivals) rival.hasRival = true;
    const older = rivals.find(({ card }) => (card.date as string) < (date as string));
    offers.splice(older ? offers.indexOf(older) : offers.length, 0, { ...passage, hasRival: rivals.length > 0 });
  }
  return offers;
}
