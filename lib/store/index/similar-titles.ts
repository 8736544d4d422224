import MiniSearch from 'minisearch';
import { fold } from '../../base/fold.ts';
import { tokenize } from '../../engine/text/analyze.ts';
import { fileNameOf, withoutExtension } from '../note/paths.ts';
import type { IndexedNote, NoteIndex } from './note-index.ts';

function titleLookup(index: NoteIndex): MiniSearch {
  const lookup = new MiniSearch({
    fields: ['title', 'names'],
    tokenize: (text) => tokenize(text).map(({ start, end }) => text.slice(start, end)),
    processTerm: fold,
    searchOptions: { fuzzy: 0.3, prefix: true, boost: { title: 2 } },
  });
  for (const { number, title, aliases, path } of index.notes()) {
    lookup.add({ id: number, title, names: [...aliases, withoutExtension(fileNameOf(path))].join('\n') });
  }
  return lookup;
}

/** The notes whose title, alias or file name is most like `name`, typos forgiven. */
export function similarTitles(index: NoteIndex, name: string): IndexedNote[] {
  return index
    .derived(titleLookup)
    .search(name.slice(0, 200))
    .map(({ id }) => index.note(id));
}
