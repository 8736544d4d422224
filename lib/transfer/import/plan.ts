import { SheafError } from '../../base/errors.ts';
import { readNote } from '../../store/find-note.ts';
import { heldCopyOfNote } from '../../store/merge/conflict-copy.ts';
import { mergeNoteTexts } from '../../store/merge/note.ts';
import { decode } from '../../store/note/encoding.ts';
import { setProperties } from '../../store/note/frontmatter/edit.ts';
import { MAX_NOTE_BYTES } from '../../store/note/limits.ts';
import { hashOf, parseNoteFile } from '../../store/note/note.ts';
import { isNotePath, joinPath, safeName, splitExtension } from '../../store/note/paths.ts';
import { stripSecrets, stripSecretsDeep } from '../../store/secrets/strip.ts';
import { CONFIG_FILE } from '../../store/settings/config.ts';
import type { Store } from '../../store/store.ts';
import { readIfPresent } from '../../store/system/files.ts';
import { create, PathAllocator, rewrite } from '../../store/write/changes.ts';
import type { Change } from '../../store/write/plan.ts';
import { MergeBases } from './bases.ts';
import type { ImportedNote, Inventory } from './imported.ts';
import type { ImportOptions, Item } from './reader.ts';
import { isAsImported, stamped, textOf, titleOf, versionOf, withoutStamp } from './stamp.ts';
import { tamePath } from './tame-path.ts';

export type Outcome = 'added' | 'updated' | 'unchanged';

/** Turns what readers find into one operation's changes. */
export class ImportPlan {
  readonly changes: Change[] = [];
  readonly warnings = new Set<string>();
  readonly bases: MergeBases;
  private readonly store: Store;
  private readonly inventory: Inventory;
  readonly harmless?: ReadonlySet<string>;
  private readonly paths: PathAllocator;
  private readonly planned = new Set<string>();

  constructor(store: Store, inventory: Inventory, harmless?: ReadonlySet<string>) {
    this.harmless = harmless;
    this.store = store;
    this.inventory = inventory;
    this.bases = new MergeBases(store);
    this.paths = new PathAllocator(store, inventory);
  }

  private push(change: Change): void {
    if (change.bytes && isNotePath(change.path) && change.bytes.length > MAX_NOTE_BYTES) {
      throw new SheafError('too_large', 'Its note would be larger than 10 MB.', 'Split it.');
    }
    this.store.fileOf(change.path);
    this.planned.add(change.path);
    this.changes.push(change);
  }

  private reporter(source: string): (removed: string) => void {
    return (removed) => void this.warnings.add(`${source}: ${removed}`);
  }

  async item(raw: Item, folder: string, options: ImportOptions): Promise<Outcome> {
    const source = stripSecrets(raw.source);
    const portable = { ...raw, source: this.inventory.names.written(source) };
    const version = versionOf(raw.version ?? hashOf(JSON.stringify(portable)), options);
    const known = this.inventory.bySource.get(source);
    if (known?.version === version) return this.keep(known);
    const item = stripSecretsDeep(portable, this.reporter(source), this.harmless);
    const text = textOf(item, stripSecretsDeep(options));
    if (known) {
      await this.update(known, text, version);
      return 'updated';
    }
    const wanted = item.path ? tamePath(item.path) : `${safeName(titleOf(item))}.md`;
    const path = this.paths.claim(joinPath(folder, isNotePath(wanted) ? wanted : `${wanted}.md`));
    this.push(create(path, stamped(text, version)));
    return 'added';
  }

  /** A source that is as it was. If it had gone missing, its note comes back. */
  keep({ path, isPruned }: ImportedNote): Outcome {
    if (!isPruned) return 'unchanged';
    const note = readNote(this.store, path);
    this.push(rewrite(note, revived(note.text, path, note.properties.previous_status)));
    return 'updated';
  }

  /** The user's edits are merged with the source's. Where they clash the user's stay, and the other side waits for review. */
  private async update({ path, isPruned }: ImportedNote, text: string, version: string): Promise<void> {
    const note = readNote(this.store, path);
    const current = isPruned ? revived(note.text, path, note.properties.previous_status) : note.text;
    if (isAsImported(current)) {
      this.push(rewrite(note, stamped(text, version)));
      return;
    }
    const base = await this.bases.of(path, current);
    const own = withoutStamp(current);
    const merged = base ? mergeNoteTexts(path, base, own, text) : { text: own, alternative: text };
    const change = rewrite(note, stamped(merged.text, version, text));
    this.push(change);
    this.bases.add(text);
    if (merged.alternative === undefined) return;
    const [copyPath, bytes] = heldCopyOfNote(path, stamped(merged.alternative, version, text), change.bytes);
    this.push({ path: this.paths.claim(copyPath), bytes });
    this.warnings.add(`${path} and its source both changed. Your text stays, and the source's waits in sheaf review.`);
  }

  prune({ path }: ImportedNote): void {
    const note = readNote(this.store, path);
    const marks = { status: 'archived', previous_status: note.properties.status, source_gone: true };
    this.push(rewrite(note, setProperties(note.text, marks, path)));
  }

  /** Returns whether anything changes. */
  attachment(wanted: string, bytes: Buffer): boolean {
    if (wanted.toLowerCase() === CONFIG_FILE)
      throw new SheafError('forbidden', "It would replace the vault's settings.", 'Choose another --folder.');
    if (this.planned.has(wanted)) return false;
    const before = readIfPresent(this.store.fileOf(wanted));
    if (before?.equals(bytes)) return false;
    this.push({ path: wanted, bytes, before });
    return true;
  }

  /** A file of an export. It clashes with a different file at its path, or a note with its id. Nothing means skipped. */
  restored(given: string, raw: Buffer, onClash: ImportOptions['onClash']): Outcome | undefined {
    const wanted = tamePath(given);
    const note = isNotePath(wanted) ? parseNoteFile(wanted, raw) : undefined;
    const clean = note && stripSecrets(note.text, this.reporter(wanted), this.harmless);
    const bytes = clean === undefined || clean === note?.text ? raw : Buffer.from(clean);
    const path = this.inventory.pathsById.get(note?.summary.id ?? '') ?? wanted;
    const before = this.planned.has(path) ? undefined : readIfPresent(this.store.fileOf(path));
    if (before?.equals(bytes) || before?.equals(raw)) return 'unchanged';
    if (!before) this.push({ path: this.paths.claim(path), bytes });
    else if (onClash === 'replace') this.push({ path, bytes, before });
    else if (onClash === 'copy')
      return this.copy(wanted, note?.summary.id && !note.problem ? withoutId(wanted, bytes) : bytes);
    else return undefined;
    return before ? 'updated' : 'added';
  }

  private copy(wanted: string, bytes: Buffer): Outcome {
    const [stem, extension] = splitExtension(wanted);
    const path = `${stem} (imported ${hashOf(bytes).slice(0, 6)})${extension}`;
    if (this.inventory.tree.byPath.has(path)) return 'unchanged';
    this.push({ path: this.paths.claim(path), bytes });
    return 'added';
  }
}

function revived(text: string, path: string, status: unknown): string {
  return setProperties(text, { status, previous_status: undefined, source_gone: undefined }, path);
}

function withoutId(path: string, bytes: Buffer): Buffer {
  return Buffer.from(setProperties(decode(bytes, path).text, { id: undefined }, path));
}
