import { nameKey } from '../../base/fold.ts';
import { parseDate } from './dates.ts';
import type { Properties } from './frontmatter/yaml-values.ts';
import { hiddenRanges } from './markdown/without-hidden.ts';
import { cut } from './ranges.ts';

/** A property's value, whatever the case of its key. */
export function property(properties: Properties, name: string): unknown {
  if (Object.hasOwn(properties, name)) return properties[name];
  const wanted = name.toLowerCase();
  for (const key in properties) if (key.toLowerCase() === wanted) return properties[key];
  return undefined;
}

/** A single value as text. Lists and maps give nothing: `status: [deprecated]` is not one of Sheaf's states. */
export function textOf(value: unknown): string | undefined {
  return value === null || value === undefined || typeof value === 'object'
    ? undefined
    : String(value).trim() || undefined;
}

/** Every single value inside `value`, as text. */
export function textsOf(value: unknown): string[] {
  if (typeof value === 'object' && value !== null) return Object.values(value).flatMap(textsOf);
  const text = textOf(value);
  return text === undefined ? [] : [text];
}

export function flagOf(value: unknown): boolean | undefined {
  const text = textsOf(value)[0]?.toLowerCase() ?? '';
  if (/^(?:true|yes|y|on|1)$/.test(text)) return true;
  return /^(?:false|no|n|off|0)$/.test(text) ? false : undefined;
}

/** A weight from 0 to 1. */
export function weightOf(value: unknown): number | undefined {
  const weight = Number(textOf(value)?.replace(',', '.'));
  return weight >= 0 && weight <= 1 ? weight : undefined;
}

/** Epoch milliseconds. */
export function timeOf(value: unknown, edge: 'start' | 'end' = 'start'): number | undefined {
  const text = textOf(value);
  const period = text ? parseDate(text) : undefined;
  return typeof period === 'object' ? period[edge] : undefined;
}

/** Tags from a list, or from text such as `a, b` or `#a #b`. A span is not split, or its middle would be bare. */
export function tagsOf(value: unknown): string[] {
  const separator = typeof value === 'string' ? /[,;\s]+/ : /[,;]|\s(?=#)/;
  const split = (text: string): string[] => {
    const hidden = hiddenRanges(text);
    return [...cut(text, hidden).split(separator), ...hidden.map(({ start, end }) => text.slice(start, end))];
  };
  return distinctNames(
    textsOf(value)
      .flatMap(split)
      .map((tag) => tag.trim().replace(/^[[#]+|(?<!\])\]+$/g, '')),
  );
}

export function aliasesOf(value: unknown): string[] {
  return distinctNames(typeof value === 'string' ? value.split(',').map((alias) => alias.trim()) : textsOf(value));
}

/** Without empty names, and with only the first of those that differ by case. */
export function distinctNames(names: string[]): string[] {
  const seen = new Set(['']);
  return names.filter((name) => !seen.has(nameKey(name)) && seen.add(nameKey(name)));
}
