import type { Properties } from '../frontmatter/yaml-values.ts';
import { cut, type Range } from '../ranges.ts';
import { findHidden } from './hidden.ts';

const ANY_MARK = /%%|<!--|<private|\/\*/i;

/** The private spans and comments of any text, such as a property's value. */
export function hiddenRanges(text: string): Range[] {
  return ANY_MARK.test(text) ? findHidden(text).hidden : [];
}

/** Cutting one comment out can bring the marks of another together, so it repeats until none is left. */
export function withoutHidden(text: string, hidden: Range[] = hiddenRanges(text)): string {
  return hidden.length > 0 ? withoutHidden(cut(text, hidden)) : text;
}

/** The value with each text in it changed, keys included. A text that the change empties is left out. */
export function mapTexts<Value>(value: Value, change: (text: string) => string): Value | undefined {
  if (typeof value === 'string') {
    const changed = change(value);
    return changed === value || changed.trim() ? (changed as Value) : undefined;
  }
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value))
    return value.map((item) => mapTexts(item, change)).filter((item) => item !== undefined) as Value;
  const entries = Object.entries(value).map(([key, item]) => [mapTexts(key, change), mapTexts(item, change)]);
  return Object.fromEntries(entries.filter((entry) => !entry.includes(undefined)));
}

export function propertiesWithoutHidden(properties: Properties): Properties {
  return ANY_MARK.test(JSON.stringify(properties)) ? (mapTexts(properties, withoutHidden) ?? {}) : properties;
}
