import { findCredentials } from '../secrets/credentials.ts';
import { findEncodedData } from './markdown/encoded-data.ts';
import type { Heading } from './markdown/scan.ts';
import type { Note } from './note.ts';
import { omission, shiftedBy } from './omissions.ts';
import { type Passage, splitPassages } from './passages.ts';
import { blank, type Range, type Splice, splice } from './ranges.ts';

/** What a note says: the part of its body that is searched and quoted. Offsets count in `text`. */
export interface Wording {
  /** The visible body after the omissions. Every line keeps its number. */
  text: string;
  headings: Heading[];
  passages: Passage[];
  /** What is no secret, but no words either. These offsets count in the body. */
  omissions: Splice[];
}

/** What is left of a credential once a part is gone would not be recognised, so such data stays, to be redacted. */
function dataIn(text: string): Range[] {
  const data = findEncodedData(text);
  const credentials = data.length > 0 ? findCredentials(text) : [];
  const divides = (offset: number): boolean => credentials.some(({ start, end }) => start < offset && offset < end);
  return data.filter(({ start, end }) => !divides(start) && !divides(end));
}

export function wordingOf({ visible, outline, pageProperties }: Note): Wording {
  const markup = [...pageProperties.namingLines, ...outline.moduleCode];
  const omissions = [
    ...markup.map((range) => omission(visible, range)),
    ...dataIn(blank(visible, markup)).map((range) => omission(visible, range, '…')),
  ].sort((a, b) => a.start - b.start);
  const text = splice(visible, omissions);
  const headings = shiftedBy(omissions, outline.headings);
  return { text, headings, passages: splitPassages(text, headings), omissions };
}
