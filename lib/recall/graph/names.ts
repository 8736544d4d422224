import { fold } from '../../base/fold.ts';
import { STOP_WORDS } from '../../engine/text/stop-words.ts';
import type { IndexedNote } from '../../store/index/note-index.ts';

/** Someone or something that notes talk about. */
export interface Entity {
  name: string;
  /** The note about it, if there is one. */
  path?: string;
}

const WORD = "\\p{Lu}[\\p{L}\\d]*(?:[-.'’]\\p{Lu}[\\p{L}\\d]*)*";
/** A wikilink, a name in backticks, or a run of capitalised words. */
const NAME = new RegExp(
  `\\[\\[([^[\\]|#]+)[^[\\]]*\\]\\]|\`([\\w@./-]{2,40})\`|(?<![\\p{L}\\d])${WORD}(?: ${WORD}){0,3}`,
  'gu',
);

export function nameKeyOf(name: string): string {
  return fold(name)
    .replace(/^(?:the|our|an?) |['’]s$/g, '')
    .trim();
}

/** The names in a sentence. A lone capital at its start says nothing, so that word counts only if `isKnown`. */
export function namesIn(sentence: string, isKnown: (name: string) => boolean): string[] {
  return [...sentence.matchAll(NAME)].flatMap(({ 0: written, 1: linked, 2: code, index }) => {
    const marked = linked?.split('/').at(-1) ?? code;
    if (marked) return [marked.trim()];
    const words = written.split(' ');
    const opens = !/[\p{L}\d][^:]*$/u.test(sentence.slice(0, index));
    const start = words.findIndex((word) => !STOP_WORDS.has(word.toLowerCase()));
    const name = start < 0 ? '' : words.slice(start).join(' ');
    return name.length > 1 && (!opens || words.length > 1 || isKnown(name)) ? [name] : [];
  });
}

/** Resolves a name, an alias or a part of a name that only one entity has ("Ada" for "Ada Lovelace"). */
export class Names {
  private readonly whole = new Map<string, Entity>();
  private readonly partial = new Map<string, Set<Entity>>();

  constructor(notes: Iterable<IndexedNote>) {
    for (const { title, aliases, path, type } of notes) {
      const entity = { name: title, path };
      // A long title is a statement, not a name.
      if (title.split(' ').length <= 4 || type === 'entity') this.learn(entity, [title, ...aliases], type === 'entity');
    }
  }

  private learn(entity: Entity, names: string[], isProper: boolean): void {
    for (const name of names) {
      const key = nameKeyOf(name);
      if (!this.whole.has(key)) this.whole.set(key, entity);
      if (!key.includes(' ') || !(isProper || /^(?:\p{Lu}\p{Ll}+ ?){2,3}$/u.test(name))) continue;
      for (const part of key.split(' ')) this.partial.set(part, (this.partial.get(part) ?? new Set()).add(entity));
    }
  }

  find(name: string): Entity | undefined {
    const key = nameKeyOf(name);
    const candidates = this.partial.get(key);
    return this.whole.get(key) ?? (candidates?.size === 1 ? [...candidates][0] : undefined);
  }

  /** The entity of that name, which is new if no note or earlier mention has it. */
  resolve(name: string): Entity {
    const known = this.find(name);
    if (known) return known;
    const entity = { name };
    this.learn(entity, [name], false);
    return entity;
  }
}
