import { composeNote, setProperties } from '../note/frontmatter/edit.ts';
import { isEditable, readFrontmatter } from '../note/frontmatter/read.ts';
import type { Properties } from '../note/frontmatter/yaml-values.ts';
import { hashOf } from '../note/note.ts';
import { fileNameOf, isNotePath, safeName, splitExtension, withoutExtension } from '../note/paths.ts';

export type NewFile = [path: string, bytes: Buffer];

/** Which machine wrote one side of a clash, and when. */
export interface Origin {
  machine: string;
  /** In ISO form. */
  time: string;
}

export interface ClashOrigins {
  inPlace: Origin;
  inCopy: Origin;
  /** Of several clashes in one file, some went the other way, so each version holds text from both. */
  isMixed?: boolean;
}

/** With no origins, these remove the properties. */
export function originMarks(origins?: ClashOrigins): Properties {
  return {
    conflict_machine: origins?.inCopy.machine,
    conflict_time: origins?.inCopy.time,
    conflict_kept_machine: origins?.inPlace.machine,
    conflict_kept_time: origins?.inPlace.time,
    conflict_mixed: origins?.isMixed || undefined,
  };
}

/** Named by its content, so that two machines that meet the same clash write the same file. */
function copyPath(path: string, content: Buffer | string): string {
  const [stem, extension] = splitExtension(path);
  return `${stem} (conflict ${hashOf(content).slice(0, 6)})${extension}`;
}

/**
 * The version of a note that lost a clash, as a note held for review. `kept` is the version in place, whose hash lets
 * an approval apply just the clashing parts to whatever the note has become by then.
 */
export function heldCopyOfNote(path: string, text: string, kept: Buffer, origins?: ClashOrigins): NewFile {
  const marks = {
    conflict_of: `[[${withoutExtension(path)}]]`,
    conflict_base: hashOf(kept),
    ...originMarks(origins),
  };
  return heldApart(path, text, marks);
}

/** A held note beside the one at `path`. Without marks that tie it to that note, approving it keeps both. */
export function heldApart(path: string, text: string, ties: Properties = {}): NewFile {
  const marks = { id: undefined, review: 'held', ...ties };
  const held = isEditable(readFrontmatter(text)) ? setProperties(text, marks, path) : composeNote(marks, text);
  return [copyPath(path, text), Buffer.from(held)];
}

/** The version of any other file that lost a clash, and a held note that points to it. `prefix` leads to the vault. */
export function heldCopyOfFile(
  path: string,
  bytes: Buffer,
  kept: Buffer,
  prefix: string,
  origins?: ClashOrigins,
): NewFile[] {
  const original = path.slice(prefix.length);
  const isHidden = /(?:^|\/)\./.test(original);
  // The copy must be a file that can be linked to, and must not be read as a note.
  const asAttachment = `attachments/${safeName(fileNameOf(original)).replace(/\.(?:mdx?|markdown)$/i, '.bin')}`;
  const copy = copyPath(isHidden || isNotePath(path) ? asAttachment : original, bytes);
  const body = `Two machines changed \`${original}\`. One version is in place. Approve this note to use the other: [[${copy}]]\n`;
  const marks = { review: 'held', conflict_file: original, conflict_copy: copy, conflict_base: hashOf(kept) };
  const note = composeNote({ ...marks, ...originMarks(origins) }, body);
  return [
    [`${prefix}notes/${safeName(fileNameOf(copy))}.md`, Buffer.from(note)],
    [prefix + copy, bytes],
  ];
}
