import { oneLine, shorten } from '../../base/strings.ts';
import { termFinder } from '../../engine/text/analyze.ts';
import { estimateTokens, sentencesOf } from '../../engine/text/budget.ts';
import type { ClearedText } from '../../store/gate/cleared.ts';
import { reshaped } from '../../store/gate/cleared.ts';

export const DEPTHS = ['facts', 'summary', 'full'] as const;
export type Depth = (typeof DEPTHS)[number];

const FACT_TOKENS = 55;
const SUMMARY_TOKENS = 130;
const LONGEST_SENTENCE = 320;
/** A note up to this long is given whole at full depth, rather than just its best passage. */
export const SHORT_NOTE = 1400;
/** Sentences are looked for only this far into a note, besides in its best passage. */
const READ_AHEAD = 6000;

/** Without the headings that have nothing under them, which a template leaves. */
function withoutEmptyHeadings(text: string): string {
  return text.replace(/^#{1,6} .*\s*?(?=\n#{1,2} |\s*(?![\s\S]))/gm, '').trim();
}

function proseSentences(text: string): string[] {
  // A line that goes on in lower case was only wrapped.
  const prose = text.replace(/^#{1,6} .*/gm, '').replace(/(?<=[\w,])\n(?=[a-z])/g, ' ');
  return sentencesOf(prose).map((sentence) =>
    sentence.includes('```') ? sentence.trim() : shorten(oneLine(sentence), LONGEST_SENTENCE),
  );
}

/** Three renderings of a note, from cheap to dear. `worths` says which terms the reader is after. */
export function extractor(
  worths: ReadonlyMap<string, number>,
): (body: ClearedText, passage: ClearedText) => Record<Depth, ClearedText> {
  const find = termFinder(worths.keys());
  const worthOf = (sentence: string): number =>
    [...new Set(find(sentence).map(({ term }) => term))].reduce((sum, term) => sum + (worths.get(term) ?? 0), 0);

  /** The sentences that are worth most, in their own order. With no match to go by, those are the first. */
  const pick = (sentences: string[], tokens: number, first: string[] = []): string[] => {
    const scored = sentences
      .map((sentence) => ({ sentence, worth: worthOf(sentence) }))
      .sort((a, b) => b.worth - a.worth);
    const chosen = new Set(first);
    let used = estimateTokens(first.join('\n'));
    for (const { sentence } of scored) {
      const cost = chosen.has(sentence) ? 0 : estimateTokens(sentence);
      if (used + cost > tokens && chosen.size > 0) break;
      chosen.add(sentence);
      used += cost;
    }
    return [...new Set(sentences)].filter((sentence) => chosen.has(sentence));
  };

  return (body, passage) => {
    const inPassage = proseSentences(passage);
    const inNote = (): string[] => [...new Set([...proseSentences(body.slice(0, READ_AHEAD)), ...inPassage])];
    const facts = pick(inPassage.length > 0 ? inPassage : inNote(), FACT_TOKENS);
    return {
      facts: reshaped(passage, () => facts.join('\n')),
      // It reads the most text, and is seldom wanted.
      get summary() {
        const sentences = inNote();
        return reshaped(body, () => pick(sentences, SUMMARY_TOKENS, [...sentences.slice(0, 1), ...facts]).join('\n'));
      },
      full: body.length <= SHORT_NOTE ? reshaped(body, withoutEmptyHeadings) : passage,
    };
  };
}
