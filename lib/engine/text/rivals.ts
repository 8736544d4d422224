import { overlap } from './analyze.ts';

/** Longer texts share many words by their topic alone. */
const LONGEST = 1500;
const SHARED_WORDS = 0.5;

/** As written and with the small ones, since "not" and "no longer" are what matters here. */
export function wordsIn(text: string): string[] {
  const prose = text.replace(/^#{1,6} .*/gm, '');
  return prose.split(/[\s"()*;:!?`]+|[.,](?!\w)|(?=[\u3000-\u9fff])/).filter(Boolean);
}

/** Whether two texts are so alike that one is likely a later telling of the other, and yet not the same. */
export function areRivals(a: string, b: string): boolean {
  if (Math.max(a.length, b.length) > LONGEST) return false;
  const [ofA = [], ofB = []] = [a, b].map((text) => wordsIn(text.toLowerCase()));
  return overlap(new Set(ofA), new Set(ofB)) >= SHARED_WORDS && ofA.join() !== ofB.join();
}
