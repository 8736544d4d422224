import { estimateTokens, quoted, sentencesOf } from '../../lib/engine/text/budget.ts';
import type { WebHit } from './types.ts';

export interface WebSource {
  /** The number under which `text` cites it. */
  number: number;
  path: string;
  title: string;
  heading: string;
  url: string;
}

export interface WebContext {
  /** Empty when nothing matches. */
  text: string;
  tokens: number;
  sources: WebSource[];
}

/** Numbers the hits' passages until the budget is used. One that does not fit is cut between sentences. */
export function packContext(hits: WebHit[], budget: number): WebContext {
  const sources: WebSource[] = [];
  let text = '';
  for (const { path, title, heading, url, text: passage, snippet } of hits) {
    const label = `[${sources.length + 1}] ${title}${heading && heading !== title ? ` › ${heading}` : ''} (${url})`;
    const withBlock = (content: string): string => `${text}${text && '\n\n'}${label}\n${quoted(content)}`;
    const fits = (content: string): boolean => estimateTokens(withBlock(content)) <= budget;
    const whole = passage.replace(/^#{1,6} .*\n/, '');
    const content = [whole, leadingSentences(whole, snippet, fits), snippet].find(
      (choice) => choice.trim() && fits(choice),
    );
    if (!content) continue;
    text = withBlock(content);
    sources.push({ number: sources.length + 1, path, title, heading, url });
  }
  return { text, tokens: estimateTokens(text), sources };
}

/** As many sentences as fit; none if they would say less than the snippet, which is where the match is. */
function leadingSentences(passage: string, snippet: string, fits: (content: string) => boolean): string {
  let kept = '';
  if (fits(passage)) return passage;
  for (const sentence of sentencesOf(passage)) {
    if (!fits(kept + sentence)) break;
    kept += sentence;
  }
  return kept.length > snippet.length && !snippet.startsWith('…') ? kept : '';
}
