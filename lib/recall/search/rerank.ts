import { checkedCount } from '../../base/numbers.ts';
import { plainQuery } from '../../engine/rank/query.ts';
import { type Ranked, rank } from '../../engine/rank/score.ts';
import { withSynonyms } from '../../engine/rank/synonyms.ts';
import { topicTerms } from '../../engine/text/analyze.ts';
import { entryOf } from '../../store/index/entry.ts';
import { NoteIndex } from '../../store/index/note-index.ts';
import { composeNote } from '../../store/note/frontmatter/edit.ts';
import { parseNote } from '../../store/note/note.ts';
import type { Store } from '../../store/store.ts';
import { diversified } from '../signals/diversity.ts';
import { creditFor, learnedShare } from '../signals/learned.ts';
import { synonymsOf } from './find.ts';

export type RerankDocument = string | { id?: string; title?: string; text: string };

export interface RerankOptions {
  limit?: number;
  diverse?: boolean;
  /** Whose feedback applies: that given for these documents' ids under this name. Default: `default`. */
  namespace?: string;
}

export interface RerankResult {
  /** Best first. `index` is the document's place in the request. */
  results: { index: number; id?: string; score: number; explain: Record<string, number> }[];
}

const MOST_DIVERSIFIED = 100;

/** Orders a caller's own documents with the shared scorer, learned feedback and diversity. Nothing of them is kept. */
export async function rerank(
  store: Store,
  question: string,
  given: RerankDocument[],
  options: RerankOptions = {},
): Promise<RerankResult> {
  const limit = checkedCount('limit', options.limit ?? given.length);
  const documents = given.map((document) => (typeof document === 'string' ? { text: document } : document));
  const query = withSynonyms(plainQuery(question), await synonymsOf(store));
  const index = await NoteIndex.open();
  try {
    // The path is a word that no question has.
    index.update(0, () => {
      for (const { title, text } of documents)
        index.add(entryOf(parseNote('_.md', composeNote({ title: title?.slice(0, 1000) ?? '_' }, text)), ''));
    });
    const { ranked, clauses } = rank(query, index.corpus, { limit: documents.length });
    const matched = new Map(ranked.map((entry) => [entry.note, entry]));
    const creditOf = creditFor(
      store,
      clauses.filter(({ position }) => position !== undefined),
      options.namespace || 'default',
    );
    const scored = documents.map(({ id }, note): Ranked => {
      const { score = 0, signals = {} } = matched.get(note) ?? {};
      const learned = creditOf && id ? learnedShare(creditOf([id]), score, ranked[0]?.score ?? 1) : 0;
      return { note, passage: 0, score: score + learned, signals: { ...signals, learned } };
    });
    const ordered = scored.sort((a, b) => b.score - a.score);
    const leaders = options.diverse ? ordered.splice(0, MOST_DIVERSIFIED) : [];
    const all = [...diversified(leaders, ({ note }) => topicTerms(documents[note]?.text ?? '')), ...ordered];
    return {
      results: all
        .slice(0, limit)
        .map(({ note, score, signals }) => ({ index: note, id: documents[note]?.id, score, explain: signals })),
    };
  } finally {
    index.close();
  }
}
