import { matchEnd } from './link-syntax.ts';

/** Emoji and other symbols, but none of ASCII's, such as `+` and `=`. */
const SYMBOL = '(?![!-~])\\p{S}';
/** A combining mark cannot come first: after `#`, one makes the keycap emoji. */
export const TAG_NAME = `(?!\\p{M})(?:[\\p{L}\\p{N}\\p{M}_/-]|${SYMBOL}){1,1000}`;
const TAG = new RegExp(TAG_NAME, 'uy');
/** `#1984` is a number and `#---` a rule, but `#2024-01` is a tag. */
const NO_NAME = /^(?:\d+|[/-]+)$/;

const ID_OR_CLASS = '[#.][^\\s{}]+';
const KEY_AND_VALUE = `[\\w-]+=(?:"[^"\\n]*"|'[^'\\n]*'|[^\\s{}"']+)`;
/** kramdown's `{: #id .class}` and `{:name: #id}`. */
const KRAMDOWN_ATTRIBUTES = '\\{:[^{}\\n]*\\}';
/** Pandoc's `{.class #id key="value"}`, in which `-` is a class too. */
const PANDOC_ATTRIBUTES = `\\{ *(?:(?:${ID_OR_CLASS}|${KEY_AND_VALUE}|-)(?: +|(?=\\})))+\\}`;
const ATTRIBUTES = new RegExp(`${KRAMDOWN_ATTRIBUTES}|${PANDOC_ATTRIBUTES}`, 'y');
/** How far from an id the braces around it are sought. */
const NEAR = 200;

function isInAttributes(text: string, hash: number): boolean {
  const before = text.slice(Math.max(0, hash - NEAR), hash);
  const brace = before.lastIndexOf('{');
  if (brace === -1) return false;
  return (matchEnd(ATTRIBUTES, before + text.slice(hash, hash + NEAR), brace) ?? 0) > before.length;
}

/** The tag that the `#` at this offset starts, by Obsidian's rules. The id of an element is none. */
export function tagAt(text: string, hash: number): string | undefined {
  const name = text.slice(hash + 1, matchEnd(TAG, text, hash + 1) ?? hash + 1);
  return name === '' || NO_NAME.test(name) || isInAttributes(text, hash) ? undefined : name;
}
