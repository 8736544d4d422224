import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { SheafError, toSheafError } from '../../base/errors.ts';
import { audienceOf, requireModel } from '../../models/language/choice.ts';
import type { Tokens } from '../../models/language/exchange.ts';
import { projectAt } from '../../recall/projects/project.ts';
import type { MarkedNote } from '../../store/gate/audience.ts';
import { RIGHTS } from '../../store/gate/audience.ts';
import { clearText } from '../../store/gate/censor.ts';
import { marksFrom } from '../../store/gate/inherit.ts';
import { composeNote } from '../../store/note/frontmatter/edit.ts';
import { hiddenRanges } from '../../store/note/markdown/without-hidden.ts';
import { markedOf, parseNote } from '../../store/note/note.ts';
import { property } from '../../store/note/properties.ts';
import { stripSecrets } from '../../store/secrets/strip.ts';
import type { Store } from '../../store/store.ts';
import { writeAtomically } from '../../store/system/files.ts';
import { cacheFolderOf } from '../../store/system/places.ts';
import { newId } from '../../store/write/changes.ts';
import type { Written } from '../../store/write/plan.ts';
import { draftNote, type NoteInput } from '../draft.ts';
import { type Held, hold, type Origin } from './hold.ts';
import { knownAbout } from './known.ts';
import { statementsIn } from './statements.ts';

export interface ExtractInput extends Omit<NoteInput, 'type'> {
  /** A working directory. Without `project`, the notes belong to that directory's project. */
  cwd?: string;
}

export interface ExtractResult extends Held, Written {
  model: string;
  tokens: Tokens;
}

/** Turns raw text into held notes. The text is on disk before the call, so that not even Ctrl+C loses it. */
export async function extract(store: Store, input: ExtractInput): Promise<ExtractResult> {
  const { body: raw = '', title, cwd } = input;
  const draft = draftNote(store, await store.current(), { ...input, type: 'note' });
  const { id, title: derived, aliases, ...properties } = draft.properties;
  const marked = markedOf(parseNote('input.md', composeNote(properties, '')));
  const source = property(properties, 'source') ?? title ?? 'sheaf add --extract';
  const origin = { project: draft.project, cwd, tags: draft.tags, properties: { ...properties, source } };
  const kept = join(cacheFolderOf(store.root), 'inputs', `${newId()}.md`);
  writeAtomically(kept, stripSecrets(raw), { private: true });
  try {
    const result = await notesFrom(store, draft.body, marked, origin);
    if (hiddenRanges(raw).length > 0)
      result.warnings.push(`Private spans and comments were left out. Your text is in ${kept}`);
    else if (result.notes.length + result.skipped.length === 0)
      result.warnings.push(`The model found nothing to keep. Your text is in ${kept}`);
    else rmSync(kept, { force: true });
    return result;
  } catch (thrown) {
    const { code, message, hint } = toSheafError(thrown);
    throw new SheafError(code, message, `${hint} Your text is in ${kept}`);
  }
}

/** `marked` is the note that the text is from. What a model makes of it is as hidden as that note. */
export async function notesFrom(
  store: Store,
  text: string,
  marked: MarkedNote,
  origin: Omit<Origin, 'author'>,
): Promise<ExtractResult> {
  const model = await requireModel('extract');
  if (marked.private && !RIGHTS[audienceOf(model)].privateNotes)
    throw new SheafError(
      'forbidden',
      `The text is private, and ${model.name} does not run on this machine.`,
      'Choose a local model in models.extract.',
    );
  const view = await store.viewFor(audienceOf(model));
  const project = origin.project ?? (await projectAt(store, view, origin.cwd))?.name;
  // Before it is split, since half a credential is not recognised.
  const sendable = view.censor?.text(text, marked.path) ?? clearText(text);
  const { statements, tokens } = await statementsIn(model, sendable, (part, budget) =>
    knownAbout(store, project, part, budget),
  );
  const { publish } = await store.config();
  // Text that is in no note yet is under no rule about folders.
  const marks = marksFrom([marked], view.tree.byPath.has(marked.path) ? publish : undefined);
  const held = await hold(store, statements, {
    ...origin,
    properties: { ...origin.properties, ...marks },
    author: model.name,
  });
  return { ...held, model: model.name, tokens };
}
