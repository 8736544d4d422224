import type { DocumentInterface } from '@langchain/core/documents';
import { checkedCount } from '../../../base/numbers.ts';
import { plainQuery } from '../../../engine/rank/query.ts';
import { type FindOptions, find } from '../../../recall/search/find.ts';
import { listed } from '../../../recall/search/listing.ts';
import { passageText } from '../../../recall/search/passage-text.ts';
import { stripSecrets, stripSecretsDeep } from '../../../store/secrets/strip.ts';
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
    return ranked.map(({ note, passage, score }) => {
      const { text, heading, line } = passageText(view.index, (path) => this.#store.read(path), note, passage);
      const metadata = stripSecretsDeep({ ...listed(view.index.note(note)), heading, line, score });
      return new Document({ id: metadata.path, pageContent: stripSecrets(text).trim(), metadata });
    });
  }
}
