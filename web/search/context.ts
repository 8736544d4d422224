import { attempt } from '../../lib/base/attempt.ts';
import type { Nearest } from '../../lib/engine/rank/nearest.ts';
import { quoted } from '../../lib/engine/text/budget.ts';
import { inReadingOrder, type Part } from '../../lib/engine/text/excerpt.ts';
import { CORRECTED, disagreement } from '../../lib/engine/text/rivals.ts';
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
  shownUrl?: string;
  /** Another note disagrees, so this one is given with its date. */
  isDisputed?: boolean;
  /** The number of that note, if it is newer. */
  correctedBy?: number;
}

interface Block {
  number: number;
  best: Offer;
  parts: Part[];
  text: string;
}

/** What quoting adds to a shortened passage, about. */
const QUOTING_TOKENS = 8;

/** Takes the passages in their order until the budget is used. Those of one note stand together under its number. */
export function packContext(
  passages: Offer[],
  budget: number,
  shorten: Shortener,
  tokensOf: (text: string) => number,
): WebContext {
  const blocks = new Map<number, Block>();
  for (const offer of passages) {
    if (!hasContent(offer.text) || (offer.correctedBy !== undefined && !blocks.has(offer.correctedBy))) continue;
    const { number = blocks.size + 1, best = offer, parts = [] } = blocks.get(offer.note) ?? {};
    const blockWith = (text: string): Block =>
      blockOf(number, best, [...parts, { passage: offer.passage, text, isCut: text !== offer.text }]);
    const leftWith = (text: string): number =>
      budget - tokensOf(textOf(new Map(blocks).set(offer.note, blockWith(text))));
    const fits = (text: string): boolean => leftWith(text) >= 0;
    const content = fits(offer.text)
      ? offer.text
      : shorten(offer.text, leftWith('') - QUOTING_TOKENS, fits).find((text) => hasContent(text) && fits(text));
    if (content) blocks.set(offer.note, blockWith(content));
  }
  const text = textOf(blocks);
  const sources = [...blocks.values()].map(({ number, best: { card, heading, url } }) => ({
    number,
    path: card.path,
    title: card.title,
    heading,
    url,
  }));
  return { text, tokens: tokensOf(text), sources };
}

export function withoutHeading(passage: string): string {
  return passage.trim().replace(/^#{1,6} .*\n/, '');
}

function hasContent(text: string): boolean {
  return text.trim() !== '';
}

function textOf(blocks: Map<number, Block>): string {
  return [...blocks.values()].map(({ text }) => text).join('\n\n');
}

function blockOf(number: number, best: Offer, parts: Part[]): Block {
  const { card, heading, url, shownUrl, isDisputed, correctedBy } = best;
  const section = heading && heading !== card.title ? ` › ${heading}` : '';
  const remarks = [isDisputed && card.date?.slice(0, 10), correctedBy !== undefined && CORRECTED].filter(Boolean);
  const label = [`[${number}] ${card.title}${section} (${shownUrl ?? url})`, ...remarks].join(' · ');
  const content = inReadingOrder(parts);
  const startsWithBest = parts.every(({ passage }) => passage >= best.passage);
  const text = `${label}\n${quoted(startsWithBest ? withoutHeading(content) : content)}`;
  return { number, best, parts, text };
}

/** With its letters as a browser shows them. Escaped, one word of Thai can cost a hundred tokens. */
function readable(url: string): string {
  return url.replace(/(?:%[89A-F][\dA-F])+/gi, (run) => attempt(() => decodeURI(run).replace(/\s/g, encodeURI)) ?? run);
}

/** Where two dated notes disagree, the newer takes the place of the better, which follows it. */
export function newerFirst(passages: FoundPassage[], worths: ReadonlyMap<string, number>): Offer[] {
  const disagree = disagreement(worths);
  const offers: Offer[] = [];
  for (const passage of passages) {
    const next: Offer = { ...passage, shownUrl: readable(passage.url) };
    const { date } = next.card;
    let place = offers.length;
    for (const [at, known] of offers.entries()) {
      if (!date || !known.card.date || known.note === next.note || !disagree(known.text, next.text)) continue;
      known.isDisputed = next.isDisputed = true;
      if (known.card.date > date) next.correctedBy ??= known.note;
      if (known.card.date >= date) continue;
      known.correctedBy ??= next.note;
      place = Math.min(place, at);
    }
    offers.splice(place, 0, next);
  }
  return offers;
}
