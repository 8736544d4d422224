import { setProperties } from '../note/frontmatter/edit.ts';
import type { Note } from '../note/note.ts';
import { parseNote } from '../note/note.ts';
import type { MergedText } from './lines.ts';
import { mergeLines, yieldedIn } from './lines.ts';
import { changesBetween, mergeProperties, winnersAmong } from './properties.ts';

/** The frontmatter with its fences, ending in a line end so that a body can follow. */
const headOf = ({ text, bodyStart }: Note): string => text.slice(0, bodyStart).replace(/(?<=[^\n])$/, '\n');

/** Stands in for the body, without which a bare JSON object would be read as text. */
const BODY = 'Body\n';
/** The keys whose repetition the parser lets pass. TOML's refuses any. */
const KEYS = { yaml: /^[^\s#-][^:\n]*:/gm, json: /^[ \t]*"[^"\n]*":/gm };

function repeatsKey({ text, format }: Note): boolean {
  const keys = format === 'toml' ? [] : (text.match(KEYS[format ?? 'yaml']) ?? []);
  return new Set(keys).size < keys.length;
}

export function mergeHeads(base: Note, first: Note, second: Note): MergedText {
  const [baseHead, firstHead, secondHead] = [headOf(base), headOf(first), headOf(second)];
  if (firstHead === secondHead || secondHead === baseHead) return { text: firstHead };
  if (firstHead === baseHead) return { text: secondHead };
  const clash = { text: firstHead, alternative: secondHead };
  if (first.problem || second.problem) return clash;
  const { value, alternative } = mergeProperties(base.properties, first.properties, second.properties);
  // A merge by lines carries both sides' comments and layout. It is used where it gives the same properties.
  const byLines = parseNote(base.path, mergeLines(baseHead, firstHead, secondHead).text + BODY);
  const isSound = !byLines.problem && byLines.body === BODY && !repeatsKey(byLines);
  const skeleton = isSound ? byLines : { text: firstHead + BODY, properties: first.properties };
  try {
    const [text = '', other] = [value, alternative].map((wanted) =>
      setProperties(skeleton.text, changesBetween(skeleton.properties, wanted), base.path).slice(0, -BODY.length),
    );
    if (other === text) return { text };
    return { text, alternative: other, yielded: yieldedIn(winnersAmong(value, alternative, first.properties)) };
  } catch {
    // YAML anchors tie the keys together, or one side has a value that the other's format cannot hold.
    return clash;
  }
}
