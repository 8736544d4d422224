import { type IndexSource, openIndex, SheafError, type WebContext, type WebIndex } from 'sheaf/web';
import { ChatError } from './errors';
import { askModel, type ModelSettings } from './model';
import { questionOf, searchTextOf } from './question';
import { streamAnswer } from './stream';

export type { ModelSettings };

// The opened index, never its promise: a Worker may not wait for what another request started.
let opened: WebIndex | undefined;

/** Answers one request from the index at `source`. */
export async function chat(request: Request, source: IndexSource, settings: ModelSettings): Promise<Response> {
  if (request.method !== 'GET' && request.method !== 'POST')
    return Response.json({ error: 'Use GET or POST.' }, { status: 405, headers: { allow: 'GET, POST' } });
  try {
    const question = await questionOf(request);
    const { text: passages, sources } = await retrieve(question, source);
    if (!settings.OPENAI_API_KEY || sources.length === 0) return Response.json({ passages, sources });
    const model = new AbortController();
    const pieces = await askModel(question, passages, settings, model.signal);
    return streamAnswer(sources, pieces, () => model.abort());
  } catch (error) {
    if (!(error instanceof ChatError)) throw error;
    return Response.json({ error: error.message }, { status: error.status });
  }
}

async function retrieve(question: string, source: IndexSource): Promise<WebContext> {
  try {
    const index = opened ?? (await openIndex(source));
    opened = index;
    return await index.context(searchTextOf(question), { limit: 6, budget: 1500 });
  } catch (error) {
    // A deploy may have replaced the shards, so the next request reads the manifest again.
    opened = undefined;
    if (!(error instanceof SheafError)) throw error;
    // The cause can name a path on the server, so it goes to the log alone.
    console.error(error.message, error.hint);
    throw new ChatError(503, 'The index cannot be read. Run sheaf build --out public/notes, and deploy again.');
  }
}
