import { lineAt } from '../../base/strings.ts';
import { privateSpans, readPrivate } from '../note/markdown/private.ts';
import { cut } from '../note/ranges.ts';

/** Hears what went, never its text. */
export type Report = (removed: string) => void;

export type SpanDropper = (text: string, report?: Report) => string;

// A warning for an agent goes through the gate too, where a bare tag would hide the rest of it.
const OPENER = '`<private>`';
const CLOSER = '`</private>`';
const DROPPED_SPAN = `Dropped a ${OPENER} span.`;

/** For text that is shown: whatever may be a span goes. */
export const dropEverySpan: SpanDropper = (text, report) => {
  const spans = privateSpans(text);
  for (const _ of spans) report?.(DROPPED_SPAN);
  return cut(text, spans);
};

/** For text that is stored, where a loss is for good. A tag in doubt stays, and hides the rest from readers instead. */
export const dropSureSpans: SpanDropper = (text, report) => {
  const { pairs, unclosedAt, surelyUnclosed } = readPrivate(text);
  const keptEnd = surelyUnclosed?.start ?? text.length;
  const dropped = pairs.filter(({ start }) => start < keptEnd);
  for (const _ of dropped) report?.(DROPPED_SPAN);
  if (unclosedAt !== undefined && unclosedAt < keptEnd) {
    report?.(
      `Kept a ${OPENER} on line ${lineAt(text, unclosedAt)} that is never closed. What follows it is saved, but hidden ` +
        'from search, agents and the public. If the tag is only text, put it in backticks.',
    );
  }
  if (surelyUnclosed) {
    const count = [...text.slice(surelyUnclosed.end)].length;
    report?.(
      `Dropped everything after a ${OPENER} that is never closed: ${count} character${count === 1 ? '' : 's'}, from ` +
        `line ${lineAt(text, keptEnd)} on. To keep that text, give it again with ${CLOSER} where the secret ends. If ` +
        'the tag is only text, put it in backticks, or in code put a space after it.',
    );
  }
  return cut(text.slice(0, keptEnd), dropped);
};
