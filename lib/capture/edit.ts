import { SheafError } from '../base/errors.ts';
import { findNote, readNote } from '../store/find-note.ts';
import type { Censor } from '../store/gate/censor.ts';
import { assertInScope } from '../store/gate/view.ts';
import { normalizeLineEnds } from '../store/note/encoding.ts';
import { setProperties } from '../store/note/frontmatter/edit.ts';
import { hashOf, type NoteFile, parseNote } from '../store/note/note.ts';
import { appendText, findSection, replaceText } from '../store/note/sections.ts';
import type { Store } from '../store/store.ts';
import { rewrite } from '../store/write/changes.ts';
import type { Written } from '../store/write/plan.ts';
import { write } from '../store/write/write.ts';
import { assertNoTraceId } from './conversation/trace-id.ts';
import { assertMaySet, marksForChange } from './review/agent-marks.ts';
import { assertNothingExposed, assertUnseenValuesKept, unseenParts } from './unseen.ts';

export interface EditInput {
  /** Frontmatter keys to set. `null` removes a key. */
  set?: Record<string, unknown>;
  /** Text to add at the end of the body, or of `section`. */
  append?: string;
  /** Text to put in place of the body, or of what is under `section`. */
  replace?: string;
  section?: string;
  /** The edit is refused unless the note still has this hash. */
  ifHash?: string;
}

export interface EditResult extends Written {
  path: string;
  hash: string;
  changed: boolean;
}

export async function edit(store: Store, name: string, input: EditInput): Promise<EditResult> {
  const { set = {}, append, replace, section, ifHash } = input;
  const changesText = append !== undefined || replace !== undefined;
  if (!changesText && (section !== undefined || Object.keys(set).length === 0)) {
    throw new SheafError('usage', 'The edit names no change.', 'Use --set, --unset, --append or --replace.');
  }
  return write(store, 'edit', { set, append, replace }, async (clean) => {
    const view = await store.current();
    const note = readNote(store, (await findNote(store, name, view)).path);
    assertHash(note, ifHash);
    assertMaySet(store, set);
    const warnings: string[] = [];
    const text = editedText(note, { ...clean, section }, view.censor, warnings);
    if (view.censor) assertUnseenValuesKept(note, text, view.censor);
    if (view.censor) assertNothingExposed(note, text, [replace, append, JSON.stringify(set)]);
    if (view.isRestricted) {
      const { project, id } = parseNote(note.path, text).summary;
      assertInScope(view, project);
      if (id !== note.summary.id) assertNoTraceId(id);
    }
    const marks = text === note.text ? {} : await marksForChange(store, note);
    const change = rewrite(note, setProperties(text, marks, note.path));
    return {
      subject: `Edit ${note.summary.title}`,
      changes: [change],
      warnings,
      // A rejection brings the approved text back from git.
      discards: replace !== undefined || 'review' in marks,
      result: { path: note.path, hash: hashOf(change.bytes), changed: !change.bytes.equals(note.bytes) },
    };
  });
}

export function assertHash({ path, hash }: NoteFile, expected: string | undefined): void {
  if (expected === undefined || expected === hash) return;
  throw new SheafError(
    'conflict',
    `${path} has changed; its hash is now ${hash}.`,
    'Read it again, then repeat the change.',
  );
}

function editedText(
  { path, text: original }: NoteFile,
  { set = {}, append, replace, section }: EditInput,
  censor: Censor | undefined,
  warnings: string[],
): string {
  let text = original;
  for (const [content, apply] of [
    [replace, replaceText],
    [append, appendText],
  ] as const) {
    if (content === undefined) continue;
    const note = parseNote(path, text);
    // An agent knows a heading by the words that it was shown.
    const visible = censor?.masked(note.visible, path) ?? note.visible;
    const range = section === undefined ? undefined : findSection({ ...note, visible }, section);
    const unseen = censor && apply === replaceText ? unseenParts(note, censor, range) : [];
    if (unseen.length > 0) warnings.push(`${path} has parts that you were not shown. They were kept, below your text.`);
    const whole = [normalizeLineEnds(content), ...unseen].join('\n\n');
    if (apply === replaceText || content.trim()) text = apply(note, whole, range);
  }
  const changes = Object.entries(set).map(([key, value]) => [key, value ?? undefined]);
  return setProperties(text, Object.fromEntries(changes), path);
}
