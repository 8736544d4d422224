import type { PackedNote } from '../context/pack.ts';

// Code is matched first, so that its `list[1]` is not taken for a citation.
const CODE_OR_CITATION = /```[\s\S]*?```|`[^`\n]*`| ?\[(\d{1,3}(?:, ?\d{1,3})*)\](?!\()/g;

/** The notes that an answer cites, and the numbers that it made up. */
export function checkCitations(answer: string, notes: PackedNote[]): { cited: PackedNote[]; unknown: number[] } {
  const all = [...answer.matchAll(CODE_OR_CITATION)].flatMap(([, list]) => list?.split(',').map(Number) ?? []);
  const numbers = [...new Set(all)];
  return {
    cited: notes.filter(({ number }) => numbers.includes(number)),
    unknown: numbers.filter((cited) => !notes.some(({ number }) => number === cited)),
  };
}

/** An earlier answer's numbers belong to an earlier pack. */
export function withoutCitations(answer: string): string {
  return answer.replace(CODE_OR_CITATION, (match, list) => (list ? '' : match));
}
