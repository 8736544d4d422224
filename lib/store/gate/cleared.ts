import type { IndexedNote } from '../index/note-index.ts';

declare const CLEARED: unique symbol;

/**
 * What the gate has let through for some audience. Every way out of Sheaf asks for this type, which a note or a text
 * that was read in any other way does not have. Only the files of this folder may give it.
 */
export type Cleared<Value> = Value & { readonly [CLEARED]: true };

/** A note's title, tags and other particulars, for an audience that may see it. */
export type SeenNote = Cleared<IndexedNote>;
export type ClearedText = Cleared<string>;

/** What a message says in place of a path that its reader may not know. */
export const STAND_IN = '(a hidden note)';

export function cleared<Value>(value: Value): Cleared<Value> {
  return value as Cleared<Value>;
}

/** Sheaf's own words around cleared text: wording`Notes:\n${text}`. */
export function wording(parts: TemplateStringsArray, ...texts: ClearedText[]): ClearedText {
  return cleared(parts.reduce((whole, part, at) => whole + texts[at - 1] + part));
}

/** The texts that are not empty, one after another. */
export function joined(texts: ClearedText[], separator: '' | '\n' | '\n\n'): ClearedText {
  return cleared(texts.filter(Boolean).join(separator));
}

/** Something cleared in another form: shortened, quoted or picked from. `change` must bring in no other note's text. */
export function reshaped<Value, Shape>(value: Cleared<Value>, change: (value: Value) => Shape): Cleared<Shape> {
  return cleared(change(value));
}
