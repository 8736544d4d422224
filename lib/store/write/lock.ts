import {
  existsSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { attempt } from '../../base/attempt.ts';
import { SheafError, systemCode } from '../../base/errors.ts';
import { makeFolder, readState } from '../system/files.ts';

interface Holder {
  pid: number;
  /** Process numbers mean something only within one machine and container. */
  place: string;
  /** Tells the holder from a later process that got its number. */
  birth?: string;
}

const HEARTBEAT = 5000;
/** A holder on another machine counts as dead after this long without a heartbeat. */
const SILENCE = 120_000;
/** How long one living holder is waited for. */
const PATIENCE = 300_000;

/** On Linux, the state and start time of a process. */
function processFacts(pid: number): { state?: string; birth?: string } {
  const fields = attempt(() =>
    readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' '),
  );
  return { state: fields?.[0], birth: fields?.[19] };
}

function thisPlace(): string {
  return `${hostname()} ${attempt(() => readlinkSync('/proc/self/ns/pid')) ?? ''}`;
}

function isAlive(file: string): boolean {
  const holder = readState<Holder>(file);
  if (!holder) return false;
  if (holder.place !== thisPlace()) return Date.now() - (attempt(() => statSync(file).mtimeMs) ?? 0) < SILENCE;
  try {
    process.kill(holder.pid, 0);
  } catch (error) {
    if (systemCode(error) === 'ESRCH') return false;
  }
  const { state, birth } = processFacts(holder.pid);
  return state !== 'Z' && (birth === undefined || birth === holder.birth);
}

/** `abandoned` means that the holder died. It only looks, and takes nothing over. */
export function lockState(folder: string): 'free' | 'held' | 'abandoned' {
  const holder = attempt(() => readdirSync(folder)[0]);
  if (!holder) return 'free';
  if (isAlive(join(folder, holder))) return 'held';
  // The holder may just have finished.
  return existsSync(join(folder, holder)) ? 'abandoned' : 'free';
}

/**
 * Runs `work` while no other process writes. The lock is a folder that holds one file, named for its holder.
 * It is taken by renaming a prepared folder into place, and taken over by deleting the dead holder's file by name,
 * so two processes that find the same dead holder cannot both win. `work` learns when a dead holder took the lock.
 */
export async function withLock<T>(
  folder: string,
  work: (abandonedAt?: number) => Promise<T>,
  onWait: (pid: number) => void = () => {},
): Promise<T> {
  const name = `${process.pid}-${Date.now()}-${Math.random().toString(36).slice(2)}`;
  const abandonedAt = await acquire(folder, name, onWait);
  const file = join(folder, name);
  const heartbeat = setInterval(() => attempt(() => utimesSync(file, new Date(), new Date())), HEARTBEAT).unref();
  try {
    return await work(abandonedAt);
  } finally {
    clearInterval(heartbeat);
    rmSync(file, { force: true });
    attempt(() => rmdirSync(folder));
  }
}

async function acquire(folder: string, name: string, onWait: (pid: number) => void): Promise<number | undefined> {
  const prepared = `${folder}.${name}`;
  const me: Holder = { pid: process.pid, place: thisPlace(), birth: processFacts(process.pid).birth };
  let abandonedAt: number | undefined;
  let waiting = { holder: '', since: Date.now(), told: false };
  try {
    // A busy process would otherwise take the lock again before any waiting one has looked.
    if (othersWait(folder)) await sleep(30);
    makeFolder(prepared);
    writeFileSync(join(prepared, name), JSON.stringify(me));
    while (!moveIntoPlace(prepared, folder)) {
      const holder = attempt(() => readdirSync(folder)[0]) ?? '';
      const [pid = 0, since] = holder.split('-').map(Number);
      if (holder !== waiting.holder) waiting = { holder, since: Date.now(), told: false };
      if (holder && !isAlive(join(folder, holder))) {
        // Deleting fails if the holder has just finished, or if another process was quicker.
        abandonedAt = attempt(() => rmSync(join(folder, holder)) ?? since) ?? abandonedAt;
      }
      // Windows does not rename over an empty folder. This fails harmlessly on one that is held.
      attempt(() => rmdirSync(folder));
      const waited = Date.now() - waiting.since;
      if (waited > PATIENCE)
        throw new SheafError(
          'locked',
          `Process ${pid} has been writing to this vault for five minutes.`,
          'Wait for it, or end it.',
        );
      if (waited > 3000 && !waiting.told) onWait(pid);
      waiting.told = waited > 3000;
      await sleep(5 + Math.random() * 20);
    }
    return abandonedAt;
  } finally {
    attempt(() => rmSync(prepared, { recursive: true, force: true }));
  }
}

function othersWait(folder: string): boolean {
  const prefix = `${basename(folder)}.`;
  const waiting = attempt(() => readdirSync(dirname(folder)))?.filter((name) => name.startsWith(prefix)) ?? [];
  return waiting.some((name) => isAlive(join(dirname(folder), name, name.slice(prefix.length))));
}

function moveIntoPlace(prepared: string, folder: string): boolean {
  try {
    renameSync(prepared, folder);
    return true;
  } catch (error) {
    const taken = process.platform === 'win32' ? ['EPERM', 'EEXIST', 'ENOTEMPTY'] : ['EEXIST', 'ENOTEMPTY'];
    if (taken.includes(systemCode(error) ?? '')) return false;
    throw error;
  }
}
