import { type FSWatcher, statfsSync, watch } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { systemCode } from '../../base/errors.ts';
import { joinPath } from '../note/paths.ts';
import type { FileTree } from './file-tree.ts';

/** ext, xfs, btrfs, tmpfs, overlay, zfs and f2fs. On a network mount, other machines' edits raise no event. */
const LOCAL_FILE_SYSTEMS = [0xef53, 0x58465342, 0x9123683e, 0x01021994, 0x794c7630, 0x2fc12fc1, 0xf2f52010];
/** The user's other programs need watches too. */
const MAX_FOLDERS = 50_000;
/** The kernel's queue holds 16,384 events, and Node does not report when it overflows. */
const TRUSTED_BURST = 4000;

// All watchers of a process share one queue.
let eventsInProcess = 0;

/**
 * Tells a process that stays up which paths to look at. Only Linux queues an event before the write returns;
 * elsewhere an event can arrive after the next read, so there every read compares all files instead.
 */
export class Watcher {
  private readonly root: string;
  private readonly tree: FileTree;
  private readonly watchers = new Map<string, FSWatcher>();
  private suspects: Set<string> | undefined;
  private eventsAtLastLook = eventsInProcess;
  private working: boolean;

  constructor(root: string, tree: FileTree) {
    this.root = root;
    this.tree = tree;
    this.working = process.platform === 'linux' && LOCAL_FILE_SYSTEMS.includes(statfsSync(root).type);
    const folders = tree.paths('folder');
    if (folders.length > MAX_FOLDERS) this.working = false;
    for (const folder of folders) this.watchFolder(folder);
    tree.onList = (folder) => this.watchFolder(folder);
  }

  /** The paths that may have changed since the last call, or undefined if any may have. */
  async takeSuspects(): Promise<Set<string> | undefined> {
    // After two turns the event loop has polled at least once since this call.
    await setImmediate();
    await setImmediate();
    const trusted = this.working && eventsInProcess - this.eventsAtLastLook < TRUSTED_BURST;
    const suspects = trusted ? this.suspects : undefined;
    this.suspects = new Set();
    this.eventsAtLastLook = eventsInProcess;
    return suspects;
  }

  private watchFolder(folder: string): void {
    if (!this.working) return;
    // The folder may be a new one under an old name. The old watch ends only once the new one stands.
    const old = this.watchers.get(folder);
    try {
      const watcher = watch(`${this.root}/${folder}`, { persistent: false }, (_, name) => this.note(folder, name));
      this.watchers.set(
        folder,
        watcher.on('error', () => this.close()),
      );
      old?.close();
    } catch (error) {
      if (!['ENOENT', 'ENOTDIR', 'EACCES'].includes(systemCode(error) ?? '')) this.close();
    }
    if (this.watchers.size > MAX_FOLDERS) this.close();
  }

  private note(folder: string, name: string | null): void {
    eventsInProcess++;
    const path = joinPath(folder, name ?? '');
    // A folder that was moved or swapped takes its contents along without an event for each.
    const isAboutFolder = !name || this.tree.byPath.get(path)?.kind === 'folder';
    if (isAboutFolder) this.suspects = undefined;
    this.suspects?.add(folder).add(path);
  }

  forget(folder: string): void {
    if (this.tree.byPath.get(folder)?.kind === 'folder') return;
    this.watchers.get(folder)?.close();
    this.watchers.delete(folder);
  }

  close(): void {
    this.working = false;
    for (const watcher of this.watchers.values()) watcher.close();
    this.watchers.clear();
  }
}
