import { join } from 'node:path';
import { messageOf, SheafError } from '../../base/errors.ts';
import { cacheFolder } from '../../store/system/places.ts';

type Extractor = (texts: string[], options: { pooling: 'mean'; normalize: true }) => Promise<{ tolist(): unknown }>;

interface Transformers {
  pipeline(task: 'feature-extraction', model: string, options: object): Promise<Extractor>;
}

/** An optional peer, so the compiler must not look for it. */
const PACKAGE: string = '@huggingface/transformers';
const extractors = new Map<string, Promise<Extractor>>();

async function load(model: string, mayDownload: boolean): Promise<Extractor> {
  const transformers: Transformers = await import(PACKAGE).catch((error: unknown) => {
    const cause = messageOf(error).split('\n')[0];
    throw new SheafError(
      'io',
      `Cannot load ${PACKAGE} (${cause}).`,
      `Install it beside Sheaf: npm install -g ${PACKAGE}`,
    );
  });
  const options = { dtype: 'q8', cache_dir: join(cacheFolder(), 'models'), local_files_only: !mayDownload };
  return transformers.pipeline('feature-extraction', model, options);
}

export async function embedInProcess(model: string, texts: string[], mayDownload: boolean): Promise<unknown> {
  const loading = extractors.get(model) ?? load(model, mayDownload);
  extractors.set(model, loading);
  try {
    const extract = await loading;
    return (await extract(texts, { pooling: 'mean', normalize: true })).tolist();
  } catch (error) {
    extractors.delete(model);
    if (error instanceof SheafError) throw error;
    throw new SheafError(
      'io',
      `Cannot run the model ${model} (${messageOf(error)}).`,
      'Check embeddings.model, and run sheaf index while online to download it.',
    );
  }
}
