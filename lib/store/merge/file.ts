import { isDeepStrictEqual } from 'node:util';
import { isMap, parseDocument } from 'yaml';
import { attempt } from '../../base/attempt.ts';
import { compareText } from '../../base/fold.ts';
import { decode, encodeLike } from '../note/encoding.ts';
import { isProperties, type Properties } from '../note/frontmatter/yaml-values.ts';
import { hashOf, parseNoteFile } from '../note/note.ts';
import { fileNameOf, isNotePath } from '../note/paths.ts';
import { CONFIG_FILE } from '../settings/config.ts';
import { heldCopyOfFile, heldCopyOfNote, type NewFile } from './conflict-copy.ts';
import { type MergedText, mergeLines } from './lines.ts';
import { mergeNoteTexts } from './note.ts';
import { changesBetween, mergeProperties } from './properties.ts';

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

/** Merges two edits of any file. It never fails and never leaves a marker: what cannot be merged is kept as a copy. */
export function mergeFile(
  path: string,
  base: Buffer,
  sides: [Buffer, Buffer],
  prefix: string,
  _origins?: unknown,
): MergedFile {
  const [first, second] = sides.toSorted((a, b) => compareVersions(path, a, b)) as [Buffer, Buffer];
  if (first.equals(second) || second.equals(base)) return { bytes: first, copies: [] };
  if (first.equals(base)) return { bytes: second, copies: [] };
  const mergeTexts = textMergerFor(path);
  const merged =
    mergeTexts &&
    attempt(() => mergeTexts(decode(base, path).text, decode(first, path).text, decode(second, path).text));
  if (!merged) return { bytes: first, copies: heldCopyOfFile(path, second, prefix) };
  // A change of encoding or line ends is an edit too, and must outlive the side that left them alone.
  const model = [first, second].find((side) => formOf(side, path) !== formOf(base, path)) ?? first;
  const bytes = attempt(() => encodeLike(model, merged.text, path)) ?? Buffer.from(merged.text);
  if (merged.alternative === undefined) return { bytes, copies: [] };
  if (!isNotePath(path)) return { bytes, copies: heldCopyOfFile(path, Buffer.from(merged.alternative), prefix) };
  const [copyPath, copy] = heldCopyOfNote(path.slice(prefix.length), merged.alternative, bytes);
  return { bytes, copies: [[prefix + copyPath, copy]] };
}

function formOf(bytes: Buffer, path: string): string {
  return `${decode(bytes, path).encoding} ${bytes.includes('\r')}`;
}

function textMergerFor(path: string): ((base: string, first: string, second: string) => MergedText) | undefined {
  if (isNotePath(path)) return (...texts) => mergeNoteTexts(path, ...texts);
  if (fileNameOf(path) === CONFIG_FILE) return mergeSettings;
  if (LINE_SETS.test(path)) return mergeLineSets;
  return /\.(?:txt|csv|tsv)$/i.test(path) ? mergeLines : undefined;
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
  return { text: render(value), alternative: isDeepStrictEqual(value, alternative) ? undefined : render(alternative) };
}
