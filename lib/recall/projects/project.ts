import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { compareText, nameKey } from '../../base/fold.ts';
import type { View } from '../../store/gate/view.ts';
import { CARD } from '../../store/index/catalog.ts';
import type { IndexedNote } from '../../store/index/note-index.ts';
import { property, textsOf } from '../../store/note/properties.ts';
import type { Store } from '../../store/store.ts';
import { addressOf, type Checkout, checkoutAt, rootCommitOf } from './identity.ts';

/** The project that a working directory belongs to. */
export interface Project {
  name: string;
  checkout: Checkout;
  /** The note of type `project` whose `repo` key ties the name to the repository. */
  card?: IndexedNote;
  /** The vault has a card or a folder for it. */
  isKnown: boolean;
}

interface Card {
  note: IndexedNote;
  addresses: string[];
  roots: string[];
}

function cardsOf({ index }: View): Card[] {
  const notes = index.catalog
    .flagged(CARD)
    .map((number) => index.note(number))
    .sort((a, b) => compareText(a.path, b.path));
  return notes.map((note) => {
    const identities = textsOf(property(index.properties(note.number), 'repo'));
    const roots = identities.filter((identity) => identity.startsWith('commit:'));
    const addresses = identities
      .filter((identity) => !roots.includes(identity))
      .map((url) => addressOf(url) ?? url.toLowerCase());
    return { note, addresses, roots };
  });
}

const nameOf = ({ note }: Card): string => note.project ?? note.title;

/** Nothing outside a repository, in the vault's own, or in one that spans the home folder. */
export async function projectAt(store: Store, view: View, cwd: string | undefined): Promise<Project | undefined> {
  const checkout = cwd === undefined ? undefined : checkoutAt(cwd);
  if (!checkout || [store.root, homedir()].includes(checkout.repository.top)) return undefined;
  const { address } = checkout;
  const cards = cardsOf(view);
  let card = cards.find(({ addresses }) => address && addresses.includes(address));
  // Repositories made from one template share a first commit, so it counts only where an address is missing.
  const byRoot = cards.filter(({ addresses, roots }) => roots.length > 0 && (!address || addresses.length === 0));
  if (!card && byRoot.length > 0) {
    const root = await rootCommitOf(checkout);
    card = byRoot.find(({ roots }) => root && roots.includes(root));
  }
  if (card) return { name: nameOf(card), checkout, card: card.note, isKnown: true };

  const namesakes = cards.filter((other) => nameKey(nameOf(other)) === nameKey(checkout.name));
  if (namesakes.some(({ addresses, roots }) => addresses.length + roots.length > 0)) {
    const suffix = address?.split('/').slice(0, -1).join('-') ?? (await rootCommitOf(checkout))?.slice(7, 14) ?? 'new';
    return { name: `${checkout.name}-${suffix}`, checkout, isKnown: false };
  }
  const [namesake] = namesakes;
  const isKnown = namesake !== undefined || existsSync(join(store.root, 'projects', checkout.name));
  return { name: namesake ? nameOf(namesake) : checkout.name, checkout, card: namesake?.note, isKnown };
}
