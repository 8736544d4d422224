import type { IndexedNote } from '../index/note-index.ts';
import type { IndexedFiles } from '../index/vault-index.ts';
import { hashOf } from '../note/note.ts';
import { Censor } from './censor.ts';
import { hiddenNamesIn } from './hidden-names.ts';
import { View, type ViewOptions } from './view.ts';

/** The view of a reader who does not get whole text. */
export function censoredView(files: IndexedFiles, options: ViewOptions): View {
  // In any other version than the indexed one, what is hidden may lie elsewhere.
  const readIndexed = (note: IndexedNote): Buffer | undefined => {
    const bytes = options.read(note);
    return bytes && hashOf(bytes) === files.index.hash(note.number) ? bytes : undefined;
  };
  return new View(files, {
    ...options,
    read: readIndexed,
    censorFor: (view) => new Censor(view.reader, hiddenNamesIn(view)),
  });
}
