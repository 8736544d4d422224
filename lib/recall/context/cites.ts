import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { SheafError } from '../../base/errors.ts';
import { oneLine } from '../../base/strings.ts';
import { decode } from '../../store/note/encoding.ts';
import { MAX_NOTE_BYTES } from '../../store/note/limits.ts';
import { hashOf } from '../../store/note/note.ts';

/** The real place of a file below `top`. A path or a symbolic link that leads out of it is refused. */
export function fileInside(top: string, path: string): string {
  const isInside = (file: string): boolean =>
    !isAbsolute(relative(top, file)) && !/^\.\.(?:$|[\\/])|(?:^|[\\/])\.git(?:$|[\\/])/i.test(relative(top, file));
  // Outside the project, a missing file gets the same answer as one that is there.
  const named = resolve(top, path);
  const file = existsSync(named) ? realpathSync.native(named) : named;
  if (!isInside(file)) throw new SheafError('forbidden', `${path} is outside the project.`, 'Name a file inside it.');
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats) throw new SheafError('not_found', `There is no file ${path}.`, 'Check the path.');
  if (!stats.isFile() || stats.size > MAX_NOTE_BYTES)
    throw new SheafError('invalid', `${path} is not a text file of at most 10 MB.`, 'Name another file.');
  return file;
}

function linesIn(file: string): string[] {
  return decode(readFileSync(file), file).text.split('\n');
}

/** Reformatting does not outdate a note. */
const fingerprint = (lines: string[]): string => hashOf(oneLine(lines.join('\n'))).slice(0, 8);

/** `src/db.ts:10-20` becomes `src/db.ts:10-20@1a2b3c4d`, with the path from the top of the repository. */
export function cite(top: string, cwd: string, given: string): string {
  const [, path = given, first, last = first] = /^(.*?)(?::(\d+)(?:-(\d+))?)?$/.exec(given) ?? [];
  const file = fileInside(top, resolve(realpathSync.native(cwd), path));
  const lines = linesIn(file);
  if (first && (Number(first) < 1 || Number(first) > Number(last) || Number(last) > lines.length)) {
    throw new SheafError('usage', `${path} has no lines ${first} to ${last}.`, `It has ${lines.length}.`);
  }
  const range = first ? `:${first}-${last}` : '';
  return `${relative(top, file).replaceAll(sep, '/')}${range}@${fingerprint(first ? lines.slice(Number(first) - 1, Number(last)) : lines)}`;
}

/** What has happened to cited code, if anything. Lines that have only moved are unchanged. */
export function citationProblem(top: string, citation: string): string | undefined {
  const [, path, first, last, hash] = /^(.*?)(?::(\d+)-(\d+))?@([\da-f]{8})$/.exec(citation) ?? [];
  if (!path) return undefined;
  let lines: string[];
  try {
    lines = linesIn(fileInside(top, path));
  } catch {
    return `${path} is gone`;
  }
  const length = first ? Number(last) - Number(first) + 1 : lines.length;
  const starts = first ? [Number(first) - 1, ...lines.slice(0, 5000).keys()] : [0];
  return starts.some((start) => fingerprint(lines.slice(start, start + length)) === hash)
    ? undefined
    : `${path} has changed`;
}
