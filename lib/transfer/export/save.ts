import { createWriteStream, existsSync, mkdirSync, realpathSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { toSheafError } from '../../base/errors.ts';
import { replaceFile, temporaryBeside } from '../../store/system/files.ts';

/** Replaces `file` only once all of the content is written. */
export async function save(file: string, open: () => Promise<Readable>, isPrivate: boolean): Promise<void> {
  let temporary: string | undefined;
  try {
    const before = statSync(file, { throwIfNoEntry: false });
    // A pipe or a device is written to, never replaced.
    if (before && !before.isFile()) return await pipeline(await open(), createWriteStream(file));
    const target = before ? realpathSync.native(file) : file;
    mkdirSync(dirname(target), { recursive: true });
    temporary = temporaryBeside(target);
    const mode = isPrivate ? 0o600 : before?.mode;
    await pipeline(await open(), createWriteStream(temporary, { flags: 'wx', mode }));
    replaceFile(temporary, target);
  } catch (error) {
    if (temporary && existsSync(temporary)) rmSync(temporary);
    const { path } = error as { path?: string };
    throw toSheafError(error, path && path !== temporary ? path : file);
  }
}
