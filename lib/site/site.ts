import type { Publication } from '../publish/collect.ts';
import type { OutputFile } from '../publish/output.ts';
import type { Store } from '../vault/store.ts';

export interface Site {
  title: string;
  description?: string;
  publication: Publication;
  /** The index beside the pages is one `index.json`. */
  singleFile: boolean;
}

export async function siteFiles(_site: Site, _store: Store): Promise<OutputFile[]> {
  return [];
}
