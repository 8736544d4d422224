import type { Item, ListNamespacesOperation, SearchOperation } from '@langchain/langgraph';
import { compareText } from '../../../base/fold.ts';
import { plainQuery } from '../../../engine/rank/query.ts';
import { dateOf } from '../../../recall/search/filter.ts';
import { find } from '../../../recall/search/find.ts';
import { openNote } from '../../../store/gate/open.ts';
import type { View } from '../../../store/gate/view.ts';
import type { IndexedNote } from '../../../store/index/note-index.ts';
import { property } from '../../../store/note/properties.ts';
import { isCurrent } from '../../../store/note/status.ts';
import { stripSecretsDeep } from '../../../store/secrets/strip.ts';
import type { Store } from '../../../store/store.ts';
import { ADDRESS, type Address, addressFrom, addressText, ITEM_TYPE, valueFrom } from './item-format.ts';
import { matchesCondition, matchesFilter } from './matching.ts';

export type SearchItem = Item & { score?: number };

interface Entry extends Address {
  note: IndexedNote;
  score?: number;
}

/** Every item's note, visible or not, oldest first. A merge can leave two at one address. */
function allEntries(view: View): Entry[] {
  return view.index
    .notes()
    .filter((note) => note.type === ITEM_TYPE && isCurrent(note))
    .sort((a, b) => dateOf(a, view) - dateOf(b, view) || compareText(a.path, b.path))
    .flatMap((note) => {
      const address = addressFrom(property(view.index.properties(note.number), ADDRESS));
      return address ? [{ ...address, note }] : [];
    });
}

/** The newest visible note of each address, by its `addressText`. */
function visibleEntries(view: View): Map<string, Entry> {
  const visible = allEntries(view).filter(({ note }) => view.canSee(note));
  return new Map(visible.map((entry) => [addressText(entry), entry]));
}

export function notesAt(view: View, address: Address): IndexedNote[] {
  const wanted = addressText(address);
  return allEntries(view).flatMap((entry) => (addressText(entry) === wanted ? [entry.note] : []));
}

function itemOf(store: Store, view: View, { note, ...entry }: Entry): SearchItem | null {
  const value = valueFrom(openNote(store, view, view.note(note.number)).body);
  if (!value) {
    store.warn(`${note.path} has no block of YAML or JSON to read as the item's value.`);
    return null;
  }
  const created = dateOf(note, view);
  const dates = { createdAt: new Date(created), updatedAt: new Date(note.updated ?? created) };
  return { ...entry, value: stripSecretsDeep(value, undefined, new Set(view.reader.harmless)), ...dates };
}

export async function getItem(store: Store, address: Address): Promise<Item | null> {
  const view = await store.current();
  const entry = visibleEntries(view).get(addressText(address));
  return entry ? itemOf(store, view, entry) : null;
}

async function rankedEntries(store: Store, query: string | undefined): Promise<{ view: View; entries: Entry[] }> {
  if (!query?.trim()) {
    const view = await store.current();
    return { view, entries: [...visibleEntries(view).values()] };
  }
  // The namespace and the filter apply afterwards, so no match may be cut off before.
  const { view, ranked } = await find(store, plainQuery(query), Number.POSITIVE_INFINITY, { type: ITEM_TYPE });
  const byNumber = new Map([...visibleEntries(view).values()].map((entry) => [entry.note.number, entry]));
  const entries = ranked.flatMap(({ note, score }) => {
    const entry = byNumber.get(note);
    return entry ? [{ ...entry, score }] : [];
  });
  return { view, entries };
}

export async function searchItems(
  store: Store,
  { namespacePrefix, query, filter, limit = 10, offset = 0 }: SearchOperation,
): Promise<SearchItem[]> {
  const { view, entries } = await rankedEntries(store, query);
  const items: SearchItem[] = [];
  for (const entry of entries) {
    if (items.length >= offset + limit) break;
    if (!namespacePrefix.every((label, at) => label === entry.namespace[at])) continue;
    const item = itemOf(store, view, entry);
    if (item && matchesFilter(item.value, filter)) items.push(item);
  }
  return items.slice(offset);
}

export async function listNamespaces(
  store: Store,
  { matchConditions = [], maxDepth, limit, offset }: ListNamespacesOperation,
): Promise<string[][]> {
  const namespaces = [...visibleEntries(await store.current()).values()]
    .filter(({ namespace }) => matchConditions.every((condition) => matchesCondition(namespace, condition)))
    .map(({ namespace }) => namespace.slice(0, maxDepth));
  const distinct = new Map(namespaces.map((namespace) => [JSON.stringify(namespace), namespace]));
  return [...distinct.values()].sort((a, b) => compareText(a.join('\0'), b.join('\0'))).slice(offset, offset + limit);
}
