import { nameKey } from '../../base/fold.ts';
import { lineFinder } from '../../base/lines.ts';
import { openNote } from '../../store/gate/open.ts';
import { unclosedMark } from '../../store/gate/unclosed.ts';
import { resolverOf } from '../../store/links/link-graph.ts';
import type { LinkResolver } from '../../store/links/resolver.ts';
import { parseDate } from '../../store/note/dates.ts';
import { readFrontmatter } from '../../store/note/frontmatter/read.ts';
import type { Note } from '../../store/note/note.ts';
import { linksOf, type NoteFile } from '../../store/note/note.ts';
import { isNotePath } from '../../store/note/paths.ts';
import { property, textOf } from '../../store/note/properties.ts';
import type { Store } from '../../store/store.ts';
import type { Diagnosis } from './finding.ts';

const DATE_KEYS = ['created', 'updated', 'date', 'valid_from', 'valid_to'];

export async function checkNotes(store: Store): Promise<Diagnosis[]> {
  const current = await store.current();
  const { index, tree } = current;
  const resolver = resolverOf(current);
  const notes = current.notesAndHeld().sort((a, b) => index.corpus.compare(a.number, b.number));
  const perNote = notes.flatMap((seen, done) => {
    store.progress('Checking', done + 1, notes.length);
    const note = openNote(store, current, seen);
    return [...checkPrivacy(note), ...checkNote(note, resolver)];
  });
  return [
    ...[...tree.skipped].map(
      ([path, message]): Diagnosis => ({
        kind: 'unreadable',
        severity: 'error',
        path,
        message,
        hint: 'It is left out of search until then.',
      }),
    ),
    ...tree
      .paths('symlink')
      .map((path) =>
        warning(
          'symlink',
          path,
          'is a symbolic link, which Sheaf does not follow',
          'Copy the files in to have them searched.',
        ),
      ),
    ...repeats(notes, ({ id }) => id).map(([path, first]) =>
      warning('duplicate_id', path, `has the same id as ${first}`, 'Remove the id from the copy.'),
    ),
    ...repeats(tree.entries, ({ path }) => nameKey(path)).map(([path, first]) =>
      warning('name_clash', path, `and ${first} are one name on macOS and Windows`, 'Rename one with sheaf move.'),
    ),
    ...perNote,
  ];
}

function warning(kind: string, path: string, cause: string, hint: string, line?: number): Diagnosis {
  return { kind, severity: 'warning', path, line, message: `${path}${line ? `:${line}` : ''} ${cause}.`, hint };
}

/** Each file whose key an earlier one has, with that earlier one. */
function repeats<File extends { path: string }>(
  files: File[],
  keyOf: (file: File) => string | undefined,
): [string, string][] {
  const firsts = new Map<string, string>();
  return files.flatMap((file): [string, string][] => {
    const key = keyOf(file);
    const first = key && firsts.get(key);
    if (key && !first) firsts.set(key, file.path);
    return first ? [[file.path, first]] : [];
  });
}

function checkPrivacy(note: Note): Diagnosis[] {
  const { path, summary } = note;
  const found: Diagnosis[] = [];
  if (summary.doubt) {
    const mend = summary.doubt.startsWith('its name ') ? 'Rename it with sheaf move' : 'Mend that';
    const cure = `Agents, exports and builds leave it out. ${mend}, or say private: true plainly.`;
    found.push(warning('privacy_doubt', path, `counts as private, because ${summary.doubt}`, cure));
  }
  const unclosed = unclosedMark(note);
  if (unclosed) found.push(warning('unclosed', path, unclosed.cause, unclosed.cure, unclosed.line));
  return found;
}

function checkNote(note: NoteFile, resolver: LinkResolver): Diagnosis[] {
  const { path, problem, guessedEncoding } = note;
  const found: Diagnosis[] = [];
  const isTemplate = note.summary.type === 'template';
  // A template's frontmatter need only be YAML once its placeholders are filled in.
  if (problem && !(isTemplate && !readFrontmatter(note.text.replace(/\{\{.*?\}\}/g, 'x')).problem))
    found.push({
      ...warning('frontmatter', path, '', 'Its body is searchable. Mend the block to edit its keys.'),
      message: `${path}: ${problem}.`,
    });
  if (guessedEncoding)
    found.push(
      warning(
        'encoding',
        path,
        `is not UTF-8, and is read as ${guessedEncoding}`,
        'If it looks wrong, save it as UTF-8.',
      ),
    );
  if (isTemplate) return found;
  for (const key of DATE_KEYS) {
    const written = textOf(property(note.properties, key));
    const date = written && parseDate(written);
    if (!written || typeof date === 'object') continue;
    const cause = date === 'ambiguous' ? 'could have the day or the month first' : 'is not a date';
    found.push(
      warning(
        'date',
        path,
        `has "${key}: ${written}", which ${cause}`,
        'Write it as 2026-05-31; until then it is ignored.',
      ),
    );
  }
  const lineAt = lineFinder(note.text);
  for (const link of linksOf(note)) {
    // An address from the site's root belongs to the published site, not to the vault.
    if (resolver.resolve(link, path) || (link.target.startsWith('/') && !isNotePath(link.target))) continue;
    const line = link.property ? undefined : lineAt(note.bodyStart + link.start);
    found.push(
      warning(
        'broken_link',
        path,
        `links to "${link.target}", which does not exist`,
        'Add that note or attachment, or change the link.',
        line,
      ),
    );
  }
  return found;
}
