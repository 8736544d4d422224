import { fold } from '../../base/fold.ts';
import { hiddenRanges } from '../note/markdown/without-hidden.ts';
import { fileNameOf, withoutExtension } from '../note/paths.ts';
import { property, textsOf } from '../note/properties.ts';
import { lineEnd, lineStart } from '../note/ranges.ts';
import type { Marks } from './marks.ts';
import { countWords, type NoteTexts, type Word, wordsOf } from './words.ts';

/** The scanner does not report a heading that lies in a span. */
const WRITTEN_HEADING = /^(?:<private>[ \t]*)?# /im;
const LOGSEQ_TITLE = /^(?:<private>)?[-* \t]*title:: /im;

function wordsOfHeading({ body, outline }: NoteTexts): Word[] {
  if (outline.hidden.length === 0) return [];
  const starts = [
    outline.headings.find(({ depth }) => depth === 1)?.start,
    WRITTEN_HEADING.exec(body)?.index,
    LOGSEQ_TITLE.exec(body)?.index,
  ];
  return starts.flatMap((at) => {
    if (at === undefined) return [];
    const from = lineStart(body, at);
    return wordsOf(body.slice(0, lineEnd(body, at)), outline.hidden).filter(({ start }) => start >= from);
  });
}

/** A file is often named after its title, and its name goes wherever the note does, with no mark in it. */
export function marksOfName(path: string, note: NoteTexts): Marks {
  const inProperty = textsOf(property(note.properties, 'title')).flatMap((title) => {
    const hidden = hiddenRanges(title);
    return hidden.length > 0 ? wordsOf(title, hidden) : [];
  });
  const hidden = [...inProperty, ...wordsOfHeading(note)].filter(({ isHidden }) => isHidden);
  if (hidden.length === 0) return {};
  // A slug has lost its accents.
  const inName = new Set(wordsOf(withoutExtension(fileNameOf(path)), []).map(({ key }) => fold(key)));
  const named = hidden.filter(({ key }) => inName.has(fold(key)));
  if (named.length === 0) return {};
  const { open } = countWords(note);
  const isTelling = named.some(({ key }) => !open.has(key));
  return isTelling ? { private: true, doubt: 'its name holds words that its title hides' } : {};
}
