import type { DocumentInterface } from '@langchain/core/documents';
import { checkedCount } from '../../../base/numbers.ts';
import { plainQuery } from '../../../engine/rank/query.ts';
import { type FindOptions, find } from '../../../recall/search/find.ts';
import { listed } from '../../../recall/search/listing.ts';
import type { Store } from '../../../store/store.ts';
import { BaseRetriever, Document } from './peers.ts';

export interface RetrieverOptions extends FindOptions {
  /** Default: 4. */
  limit?: number;
}

export class NoteRetriever extends BaseRetriever {
  lc_namespace: string[] = ['sheaf', 'retrievers'];
  readonly #store: Store;
  readonly #options: RetrieverOptions;

  constructor(store: Store, options: RetrieverOptions) {
    super();
    this.#store = store;
    this.#options = options;
  }

  override async _getRelevantDocuments(question: string): Promise<DocumentInterface[]> {
    const limit = checkedCount('limit', this.#options.limit ?? 4);
    // A chain passes on what somebody said, in which quotes and dashes are not operators.
    const { view, ranked } = await find(this.#store, plainQuery(question), limit, this.#options);
    return ranked.map(({ note: number, passage, score }) => {
      const note = view.note(number);
      const { text, heading, line } = view.passage(note, passage);
      return new Document({
        id: note.path,
        pageContent: text.trim(),
        metadata: { ...listed(note), heading, line, score },
      });
    });
  }
}
