import { isDeepStrictEqual } from 'node:util';
import { parse, stringify } from 'yaml';
import { attempt } from '../../../base/attempt.ts';

export type Value = Record<string, unknown>;

export interface Address {
  namespace: string[];
  key: string;
}

export const ITEM_TYPE = 'store-item';
/** The property that holds an item's namespace and key. */
export const ADDRESS = 'store_address';

/** What a note would read as markup, or not keep as it is. */
const FRAGILE = /<(?=\/?private|!--)|`(?=``)|%(?=%)|(?!\n)[\p{Cc}\p{Cs}\u2028\u2029\ufeff]/giu;

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** One JSON list with the key last, so that no label is ever taken for a number, a date or a link. */
export function addressText({ namespace, key }: Address): string {
  return JSON.stringify([...namespace, key])
    .replace(FRAGILE, escaped)
    .replace(/(?<=\[)\[/g, escaped);
}

export function addressFrom(text: unknown): Address | undefined {
  const labels = typeof text === 'string' ? attempt(() => JSON.parse(text)) : undefined;
  if (!Array.isArray(labels) || labels.length === 0 || labels.some((label) => typeof label !== 'string')) return;
  return { namespace: labels.slice(0, -1), key: labels.at(-1) };
}

/** YAML reads and searches better. JSON is for the values that it would not bring back unchanged. */
export function bodyOf(value: Value): string {
  const yaml = stringify(value, { lineWidth: 0 });
  const body = `\`\`\`yaml\n${yaml}\`\`\`\n`;
  if (yaml.search(FRAGILE) === -1 && isDeepStrictEqual(valueFrom(body), value)) return body;
  return `\`\`\`json\n${JSON.stringify(value, null, 2).replace(FRAGILE, escaped)}\n\`\`\`\n`;
}

/** Nothing when an edit by hand has left no value to read. */
export function valueFrom(body: string): Value | undefined {
  const [, language, text = ''] = /^```(yaml|json)\n(.*?\n)```$/ms.exec(body) ?? [];
  const value = attempt(() => (language === 'json' ? JSON.parse(text) : parse(text, { logLevel: 'error' })));
  return typeof value === 'object' && value !== null ? (value as Value) : undefined;
}
