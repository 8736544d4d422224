import { checkedCount } from '../../lib/base/numbers.ts';
import { bestPassages } from '../../lib/engine/rank/best-passages.ts';
import type { Clause } from '../../lib/engine/rank/clauses.ts';
import { type Nearest, nearestIn, remarkOf } from '../../lib/engine/rank/nearest.ts';
import { termWorths } from '../../lib/engine/rank/score.ts';
import type { Shards } from '../../lib/engine/shards/shards.ts';
import { sentencesOf, tokenCounter } from '../../lib/engine/text/budget.ts';
import { aroundBestSentence } from '../../lib/engine/text/excerpt.ts';
import { snippetMaker } from '../../lib/engine/text/snippet.ts';
import { newerFirst, packContext, type Shortener, type WebContext, withoutHeading } from './context.ts';
import { type FoundPassage, loadPassages } from './passages.ts';
import { rankNotes } from './ranking.ts';
import type { WebContextOptions, WebHit, WebSearchOptions, WebSearchResult } from './types.ts';

/** Passages are longer than this on average, so one for each such share of the budget is enough to fill it. */
const TOKENS_PER_PASSAGE = 160;
const FEWEST_PASSAGES = 3;
/** Less room than this holds no sentence that is worth a source. */
const SHORTEST_CUT = 15;

export async function search(
  shards: Shards,
  question: string,
  options: WebSearchOptions = {},
): Promise<WebSearchResult> {
  const { ranked, clauses } = await rankNotes(shards, question, options.limit ?? 10, options);
  const passages = await loadPassages(shards, ranked);
  const snippetOf = snippetMaker(termWorths(clauses), shards.analyzer);
  const hits = passages.map(({ card, url, score, heading, text }): WebHit => {
    const { snippet, highlights } = snippetOf(text);
    return { ...card, url, score, heading, text: text.trim(), snippet, highlights };
  });
  return { hits, ...nearestOf(passages, clauses) };
}

export async function context(shards: Shards, question: string, options: WebContextOptions = {}): Promise<WebContext> {
  const budget = checkedCount('budget', options.budget ?? 1500);
  const { ranked, clauses } = await rankNotes(shards, question, options.limit ?? 6, options);
  if (shards.manifest.format === 1)
    return packContext(
      await loadPassages(shards, ranked),
      budget,
      firstFormatShortener(shards, clauses),
      tokenCounter(true),
    );
  const most = Math.max(FEWEST_PASSAGES, Math.ceil(budget / TOKENS_PER_PASSAGE));
  const passages = await loadPassages(shards, bestPassages(ranked, clauses).slice(0, most));
  const worths = termWorths(clauses);
  const shorten: Shortener = (text, tokens) =>
    tokens < SHORTEST_CUT ? [] : [aroundBestSentence(withoutHeading(text), worths, tokens)];
  const tokensOf = tokenCounter();
  const said = nearestOf(passages, clauses);
  const remark = remarkOf(said.nearest ?? [], budget);
  const { text, sources } = packContext(newerFirst(passages, worths), budget - tokensOf(remark), shorten, tokensOf);
  const whole = text && `${text}\n\n${remark}`.trimEnd();
  return { text: whole, tokens: tokensOf(whole), sources, ...said };
}

function nearestOf(passages: FoundPassage[], clauses: Clause[]): { nearest?: Nearest[] } {
  const nearest = nearestIn(() => passages.flatMap(({ card, text }) => [card.title, text, ...card.tags]), clauses);
  return nearest.length > 0 ? { nearest } : {};
}

/** As many leading sentences as fit, unless they would say less than the snippet, which is where the match is. */
function firstFormatShortener({ analyzer }: Shards, clauses: Clause[]): Shortener {
  const snippetOf = snippetMaker(termWorths(clauses), analyzer);
  return (text, _, fits) => {
    const { snippet } = snippetOf(text);
    let kept = '';
    for (const sentence of sentencesOf(withoutHeading(text))) {
      if (!fits(kept + sentence)) break;
      kept += sentence;
    }
    return kept.length > snippet.length && !snippet.startsWith('…') ? [kept, snippet] : [snippet];
  };
}
