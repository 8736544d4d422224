import { oneLine } from '../../base/strings.ts';

const NOTE_EXTENSION = /\.(?:mdx?|markdown)$/i;

/** Paths here are relative to the vault and use `/` on every system. */
export function isNotePath(path: string): boolean {
  return NOTE_EXTENSION.test(path);
}

export function isMdxPath(path: string): boolean {
  return /\.mdx$/i.test(path);
}

export function withoutExtension(path: string): string {
  return path.replace(NOTE_EXTENSION, '');
}

export function splitExtension(path: string): [stem: string, extension: string] {
  const [, stem = path, extension = ''] = /^(.*[^/])(\.[^./]+)$/s.exec(path) ?? [];
  return [stem, extension];
}

export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

export function fileNameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function joinPath(folder: string, name: string): string {
  return folder ? `${folder}/${name}` : name;
}

const WINDOWS_DEVICE = /^(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³])(?= *(?:\.|$))/i;
const MAX_NAME_BYTES = 120;

/** A title as a file name that Linux, macOS, Windows and wikilinks all accept. */
export function safeName(title: string): string {
  const allowed = oneLine(
    title
      .normalize('NFC')
      .replace(/["?]|[\u200b\u202a-\u202e\u2066-\u2069\ufeff]/g, '')
      .replace(/[\\/:*<>|#^[\]\p{Cc}\p{Cs}]|%%+/gu, ' '),
  );
  let name = '';
  for (const character of allowed.replace(/^[. ]+/, '')) {
    if (Buffer.byteLength(name + character) > MAX_NAME_BYTES) break;
    name += character;
  }
  return (
    name
      .replace(/[. …]+$/, '')
      .replace(WINDOWS_DEVICE, '$1_')
      .replace(/^node_modules$/, 'node modules') || 'Untitled'
  );
}

/** `path`, or the first of `name 2.md`, `name 3.md`… that is free. */
export function freePath(path: string, isTaken: (path: string) => boolean): string {
  const [stem, extension] = splitExtension(path);
  let candidate = path;
  for (let number = 2; isTaken(candidate); number++) candidate = `${stem} ${number}${extension}`;
  return candidate;
}
