import { isOutOfSight } from '../../store/index/file-tree.ts';
import { safeName, splitExtension } from '../../store/note/paths.ts';

const NOT_ON_WINDOWS = /[:*?"<>|\p{Cc}]|[. ]$|^(?:con|prn|aux|nul|com\d|lpt\d|git~1)(?:\.|$)/iu;
const MAX_NAME_BYTES = 200;

/** A path from outside, with only those parts changed that could leave the folder, hide, or not exist on Windows. */
export function tamePath(path: string): string {
  const parts = path.split(/[\\/]/).filter((part) => !/^\.*$/.test(part));
  return parts.map(tameName).join('/') || 'Untitled';
}

function tameName(name: string): string {
  if (!isOutOfSight(name) && !NOT_ON_WINDOWS.test(name) && Buffer.byteLength(name) < MAX_NAME_BYTES) return name;
  const [stem, extension] = splitExtension(name);
  const ending = extension.replace(/\W/g, '').slice(0, 12);
  return safeName(stem) + (ending && `.${ending}`);
}
