import { compareText } from '../../base/fold.ts';
import type { View } from '../../store/gate/view.ts';
import type { Store } from '../../store/store.ts';
import { proseOf, type Statement, statementIn } from './facts.ts';
import { type Entity, Names, namesIn } from './names.ts';
import type { Network } from './network.ts';

export interface Fact extends Statement {
  /** The note that says so. */
  path: string;
}

export interface Mentioned extends Entity {
  /** The notes that mention it. */
  notes: string[];
}

/** Reads every note for entities and simple facts. Typed links are facts too. */
export function readKnowledge(
  store: Store,
  view: View,
  network: Network,
): { entities: Mentioned[]; facts: Fact[]; names: Names } {
  const names = new Names(network.notes.values());
  const mentions: [name: string, path: string][] = [];
  const statements: Fact[] = [];
  [...network.notes.values()].forEach((note, done) => {
    const { path } = note;
    store.progress('Reading', done + 1, network.notes.size);
    for (const sentence of proseOf(view.body(note))) {
      for (const name of namesIn(sentence, (word) => names.find(word) !== undefined)) mentions.push([name, path]);
      const statement = statementIn(sentence);
      if (statement) statements.push({ ...statement, path });
    }
  });
  const notesOf = new Map<Entity, Set<string>>();
  // Full names come first, so that their parts find them.
  for (const [name, path] of mentions.sort(([a], [b]) => b.length - a.length)) {
    const entity = names.resolve(name);
    notesOf.set(entity, (notesOf.get(entity) ?? new Set()).add(path));
  }
  const canonical = (name: string): string => names.find(name)?.name ?? name;
  const titleOf = (path: string): string => network.notes.get(path)?.title ?? path;
  const linked = network.edges.flatMap(({ from, to, type }) =>
    type ? [{ subject: titleOf(from), relation: type.replaceAll('_', ' '), object: titleOf(to), path: from }] : [],
  );
  return {
    names,
    entities: [...notesOf]
      .map(([entity, notes]) => ({ ...entity, notes: [...notes].sort() }))
      .sort((a, b) => b.notes.length - a.notes.length || compareText(a.name, b.name)),
    facts: [
      ...linked,
      ...statements.map((fact) => ({ ...fact, subject: canonical(fact.subject), object: canonical(fact.object) })),
    ],
  };
}
