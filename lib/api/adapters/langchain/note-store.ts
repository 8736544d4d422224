import type { Item, MatchCondition, Operation, OperationResults, SearchOperation } from '@langchain/langgraph';
import { SheafError, toSheafError } from '../../../base/errors.ts';
import type { Store } from '../../../store/store.ts';
import type { Value } from './item-format.ts';
import { BaseStore } from './peers.ts';
import { getItem, listNamespaces, type SearchItem, searchItems } from './read-items.ts';
import { deleteItem, putItem } from './write-items.ts';

interface ListOptions {
  prefix?: string[];
  suffix?: string[];
  maxDepth?: number;
  limit?: number;
  offset?: number;
}

/** The single operations are overridden because the inherited ones refuse labels such as an email address. */
export class NoteStore extends BaseStore {
  readonly #store: Store;

  constructor(store: Store) {
    super();
    this.#store = store;
  }

  /** In order, so that a read sees the writes before it. */
  async batch<Op extends Operation[]>(operations: Op): Promise<OperationResults<Op>> {
    const results: unknown[] = [];
    try {
      for (const operation of operations) results.push(await this.#run(operation));
    } catch (error) {
      throw toSheafError(error);
    }
    return results as OperationResults<Op>;
  }

  #run(operation: Operation): Promise<unknown> {
    if ('namespacePrefix' in operation) return searchItems(this.#store, operation);
    if (!('namespace' in operation)) return listNamespaces(this.#store, operation);
    const { namespace, key } = operation;
    if (!Array.isArray(namespace) || [...namespace, key].some((label) => typeof label !== 'string'))
      throw new SheafError('usage', 'A namespace is a list of strings, and a key is a string.', 'Convert ids first.');
    if (!('value' in operation)) return getItem(this.#store, { namespace, key });
    if (operation.value === null) return deleteItem(this.#store, { namespace, key });
    if (typeof operation.value !== 'object')
      throw new SheafError('usage', "An item's value is an object.", 'Wrap it, as in { text }.');
    return putItem(this.#store, { namespace, key }, operation.value);
  }

  override async get(namespace: string[], key: string): Promise<Item | null> {
    return (await this.batch([{ namespace, key }]))[0] ?? null;
  }

  override async put(namespace: string[], key: string, value: Value): Promise<void> {
    await this.batch([{ namespace, key, value }]);
  }

  override async delete(namespace: string[], key: string): Promise<void> {
    await this.batch([{ namespace, key, value: null }]);
  }

  override async search(
    namespacePrefix: string[],
    options: Omit<SearchOperation, 'namespacePrefix'> = {},
  ): Promise<SearchItem[]> {
    return (await this.batch<[SearchOperation]>([{ ...options, namespacePrefix }]))[0];
  }

  override async listNamespaces(options: ListOptions = {}): Promise<string[][]> {
    const { prefix = [], suffix = [], maxDepth, limit = 100, offset = 0 } = options;
    const matchConditions: MatchCondition[] = [
      { matchType: 'prefix', path: prefix },
      { matchType: 'suffix', path: suffix },
    ];
    return (await this.batch([{ matchConditions, maxDepth, limit, offset }]))[0] ?? [];
  }
}
