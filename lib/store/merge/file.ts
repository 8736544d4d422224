import { isDeepStrictEqual } from 'node:util';
import { isMap, parseDocument } from 'yaml';
import { attempt } from '../../base/attempt.ts';
import { compareText } from '../../base/fold.ts';
import { decode, encodeLike } from '../note/encoding.ts';
import { isProperties, type Properties } from '../note/frontmatter/yaml-values.ts';
import { hashOf, parseNoteFile } from '../note/note.ts';
import { fileNameOf, isNotePath } from '../note/paths.ts';
import { CONFIG_FILE } from '../settings/config.ts';
import { heldCopyOfFile, heldCopyOfNote, type NewFile, type Origin } from './conflict-copy.ts';
import { type MergedText, yieldedIn } from './lines.ts';
import { mergeNoteTexts } from './note.ts';
import { changesBetween, mergeProperties, winnersAmong } from './properties.ts';
import { mergeTextFile } from './text-file.ts';

export interface MergedFile {
  bytes: Buffer;
  /** After a clash: the note for the review queue, then any file that it points to. */
  copies: NewFile[];
}

/** Files that are sets of lines, where keeping both sides' is always right. */
const LINE_SETS = /(?:^|\/)(?:\.gitignore|\.sheafignore|\.gitattributes|\.sheaf\/.*)$/;

/** Two vaults that both have one of these have two versions of one file, not two files. */
export function isOnePerVault(path: string): boolean {
  return fileNameOf(path) === CONFIG_FILE || /(?:^|\/)\./.test(path);
}

/** Orders two versions the same way on every machine: the later `updated` first, then by their hashes. */
export function compareVersions(path: string, a: Buffer, b: Buffer): number {
  const updated = (bytes: Buffer): number =>
    (isNotePath(path) && attempt(() => parseNoteFile(path, bytes).summary.updated)) || 0;
  return updated(b) - updated(a) || compareText(hashOf(a), hashOf(b));
}

/**
 * Merges two edits of any file. It never fails and never leaves a marker: what cannot be merged is kept as a copy.
 * `origins`, in the order of `sides`, are recorded with the copy.
 */
export function mergeFile(
  path: string,
  base: Buffer,
  sides: [Buffer, Buffer],
  prefix: string,
  origins?: [Origin, Origin],
): MergedFile {
  const isSwapped = compareVersions(path, ...sides) > 0;
  const [first, second] = isSwapped ? [sides[1], sides[0]] : sides;
  if (first.equals(second) || second.equals(base)) return { bytes: first, copies: [] };
  if (first.equals(base)) return { bytes: second, copies: [] };
  const { bytes, alternative, yielded } = mergeContents(path, base, first, second) ?? {
    bytes: first,
    alternative: second,
  };
  if (!alternative) return { bytes, copies: [] };
  const kept = isSwapped === (yielded === 'all') ? 0 : 1;
  const clash = origins && { inPlace: origins[kept], inCopy: origins[kept ? 0 : 1], isMixed: yielded === 'some' };
  if (typeof alternative !== 'string')
    return { bytes, copies: heldCopyOfFile(path, alternative, bytes, prefix, clash) };
  const [copyPath, copy] = heldCopyOfNote(path.slice(prefix.length), alternative, bytes, clash);
  return { bytes, copies: [[prefix + copyPath, copy]] };
}

interface MergedContents extends Pick<MergedText, 'yielded'> {
  bytes: Buffer;
  /** Text for a note, which is still to get its marks. Bytes for any other file. */
  alternative?: string | Buffer;
}

/** Merges with `first` as the side that wins a clash. Nothing if the file can only be taken whole. */
export function mergeContents(path: string, base: Buffer, first: Buffer, second: Buffer): MergedContents | undefined {
  const textOf = (bytes: Buffer): string => {
    const { text } = decode(bytes, path);
    // This throws for bytes that would not survive as text.
    if (!isNotePath(path)) encodeLike(bytes, text, path);
    return text;
  };
  const merged = attempt(() => mergeTexts(path, textOf(base), textOf(first), textOf(second)));
  if (!merged) return undefined;
  const { text, alternative, yielded } = merged;
  // A change of encoding or line ends is an edit too, and must outlive the side that left them alone.
  const model = [first, second].find((side) => formOf(side, path) !== formOf(base, path)) ?? first;
  const encoded = (result: string): Buffer => attempt(() => encodeLike(model, result, path)) ?? Buffer.from(result);
  if (alternative === undefined) return { bytes: encoded(text) };
  return { bytes: encoded(text), alternative: isNotePath(path) ? alternative : encoded(alternative), yielded };
}

function formOf(bytes: Buffer, path: string): string {
  return `${decode(bytes, path).encoding} ${bytes.includes('\r')}`;
}

function mergeTexts(path: string, ...texts: [string, string, string]): MergedText | undefined {
  if (isNotePath(path)) return mergeNoteTexts(path, ...texts);
  if (fileNameOf(path) === CONFIG_FILE) return mergeSettings(...texts);
  return LINE_SETS.test(path) ? mergeLineSets(...texts) : mergeTextFile(path, ...texts);
}

function mergeLineSets(base: string, first: string, second: string): MergedText {
  const was = new Set(base.split('\n'));
  const ours = new Set(first.split('\n'));
  const theirs = new Set(second.split('\n'));
  const lines = [...new Set([...ours, ...theirs])].filter(
    (line) => line && (!was.has(line) || (ours.has(line) && theirs.has(line))),
  );
  return { text: lines.map((line) => `${line}\n`).join('') };
}

function mergeSettings(baseText: string, firstText: string, secondText: string): MergedText {
  const [base = {}, first = {}, second = {}] = [baseText, firstText, secondText].map((text): Properties => {
    const document = parseDocument(text);
    if (document.errors[0]) throw document.errors[0];
    return document.toJS() ?? {};
  });
  const render = (wanted: Properties): string => {
    const document = parseDocument(firstText);
    const apply = (path: string[], from: Properties, to: Properties): void => {
      for (const [key, value] of Object.entries(changesBetween(from, to))) {
        const inner = [...path, key];
        if (value === undefined) document.deleteIn(inner);
        else if (isProperties(value) && isMap(document.getIn(inner))) apply(inner, from[key] as Properties, value);
        else document.setIn(inner, document.createNode(value));
      }
    };
    apply([], first, wanted);
    return document.toString({ lineWidth: 0 });
  };
  const { value, alternative } = mergeProperties(base, first, second);
  if (isDeepStrictEqual(value, alternative)) return { text: render(value) };
  const yielded = yieldedIn(winnersAmong(value, alternative, first));
  return { text: render(value), alternative: render(alternative), yielded };
}
