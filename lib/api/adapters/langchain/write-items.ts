import { isDeepStrictEqual } from 'node:util';
import { SheafError } from '../../../base/errors.ts';
import { oneLine, shorten } from '../../../base/strings.ts';
import { marksForChange, marksForNew } from '../../../capture/review/agent-marks.ts';
import { claimKey, rejectedClaims } from '../../../capture/review/rejections.ts';
import { retire } from '../../../capture/review/supersession.ts';
import { readNote } from '../../../store/find-note.ts';
import { assertInScope, type View } from '../../../store/gate/view.ts';
import type { IndexedNote } from '../../../store/index/note-index.ts';
import { timestamp } from '../../../store/note/dates.ts';
import { composeNote, setProperties } from '../../../store/note/frontmatter/edit.ts';
import { replaceText } from '../../../store/note/sections.ts';
import { stripSecretsDeep } from '../../../store/secrets/strip.ts';
import type { Store } from '../../../store/store.ts';
import { folderFor, newId, PathAllocator, rewrite } from '../../../store/write/changes.ts';
import { Edits } from '../../../store/write/edits.ts';
import type { Change, Plan } from '../../../store/write/plan.ts';
import { write } from '../../../store/write/write.ts';
import { ADDRESS, type Address, addressText, bodyOf, ITEM_TYPE, type Value, valueFrom } from './item-format.ts';
import { notesAt } from './read-items.ts';

const TITLE_LENGTH = 80;

function titleOf({ namespace, key }: Address): string {
  const labels = [...namespace, key].join(' ').replace(/[\p{Cc}\p{Cs}<>]/gu, ' ');
  return shorten(oneLine(labels), TITLE_LENGTH) || 'Item';
}

/** Under strict review an agent cannot see its own pending item, and must still not write it twice. */
function writableNotes(store: Store, view: View, address: Address): IndexedNote[] {
  const isOwn = (note: IndexedNote): boolean =>
    note.review === 'pending' &&
    !note.private &&
    view.inScope(note) &&
    (view.index.properties(note.number).changed_by ?? note.author) === store.actor;
  return notesAt(view, address).filter((note) => view.canSee(note) || isOwn(note));
}

/** The look-up happens under the lock, so two writers of one key end with one note. */
export async function putItem(store: Store, address: Address, value: Value): Promise<void> {
  const labels = [...address.namespace, address.key];
  // With the secret stripped, two addresses would become one.
  if (!isDeepStrictEqual(stripSecretsDeep(labels), labels))
    throw new SheafError(
      'invalid',
      'The namespace or key holds a secret or private text.',
      'Use an id or a hash of it instead.',
    );
  // A first index can take seconds, and is built before other writers have to wait for it.
  await store.current();
  const json: Value = JSON.parse(JSON.stringify(value));
  const plan = async (clean: Value): Promise<Plan<object>> => {
    const view = await store.current();
    const old = writableNotes(store, view, address).at(-1);
    const changes = await (old ? replacement(store, old.path, clean) : creation(store, view, address, clean));
    return { subject: `${old ? 'Edit' : 'Add'} ${titleOf(address)}`, changes, discards: Boolean(old), result: {} };
  };
  await write(store, 'put', json, plan);
}

async function creation(store: Store, view: View, address: Address, value: Value): Promise<Change[]> {
  assertInScope(view, undefined);
  const title = titleOf(address);
  const body = bodyOf(value);
  if (rejectedClaims(store).has(claimKey(title, body)))
    throw new SheafError('forbidden', 'The user has rejected this item in a review.', 'Do not save it again.');
  const own = { id: newId(), title, type: ITEM_TYPE, created: timestamp(), [ADDRESS]: addressText(address) };
  const path = new PathAllocator(store, view).forTitle(await folderFor(store, undefined), title);
  return [{ path, bytes: Buffer.from(composeNote({ ...own, ...(await marksForNew(store)) }, body)) }];
}

async function replacement(store: Store, path: string, value: Value): Promise<Change[]> {
  const note = readNote(store, path);
  if (note.outline.hidden.length > 0)
    throw new SheafError('forbidden', `${path} has private text, which a put would drop.`, 'Use another key.');
  if (isDeepStrictEqual(valueFrom(note.body), value)) return [];
  const properties = { updated: timestamp(), ...(await marksForChange(store, note)) };
  return [rewrite(note, setProperties(replaceText(note, bodyOf(value), undefined), properties, path))];
}

/** Only a person removes notes, so the item's note is retracted. */
export async function deleteItem(store: Store, address: Address): Promise<void> {
  await write(store, 'retract', address, async (clean) => {
    const view = await store.current();
    const edits = new Edits(store, view);
    for (const { path } of writableNotes(store, view, address)) {
      const marks = await marksForChange(store, edits.note(path));
      retire(edits, path, 'retracted');
      edits.set(path, marks);
    }
    return { subject: `Retract ${titleOf(clean)}`, changes: edits.changes(), discards: true, result: {} };
  });
}
