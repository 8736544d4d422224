import { readFileSync } from 'node:fs';
import { decode } from '../../../store/note/encoding.ts';
import { readFrontmatter } from '../../../store/note/frontmatter/read.ts';
import type { Properties } from '../../../store/note/frontmatter/yaml-values.ts';
import { fileNameOf, isNotePath, withoutExtension } from '../../../store/note/paths.ts';
import { textOf } from '../../../store/note/properties.ts';
import { coversFile, readEach, type SourceFile } from '../folders/walk.ts';
import type { Finding, ReadContext, SourceReader } from '../reader.ts';

const TYPES = new Map([
  ['user', 'fact'],
  ['feedback', 'preference'],
  ['project', 'fact'],
  ['reference', 'note'],
]);

/** Claude Code's auto-memory: a file for each memory, and `MEMORY.md` as their index. */
export const reader: SourceReader = {
  covers: coversFile,
  read: (location: string, context: ReadContext): AsyncIterable<Finding> => readEach(location, context, readMemory),
};

function* readMemory({ file, path, source }: SourceFile): Iterable<Finding> {
  if (!isNotePath(path)) return;
  const { text } = decode(readFileSync(file), path);
  if (fileNameOf(path) === 'MEMORY.md') {
    // Its links only repeat the other files, but some memories are written nowhere else.
    const own = text.replace(/^\s*[-*] +\[[^\]\n]*\]\([^):\n]+\.md\).*\n?/gm, '');
    if (/^[^#\s]/m.test(own)) yield { item: { source, path, title: 'Memory', body: own } };
    return;
  }
  const { properties, bodyStart, problem } = readFrontmatter(text);
  const { metadata, ...top } = properties;
  const nested = typeof metadata === 'object' ? (metadata as Properties) : {};
  const { name, type, modified, node_type: _nodeType, originSessionId, ...rest } = { ...nested, ...top };
  yield {
    item: {
      source,
      path,
      title: textOf(name) ?? withoutExtension(fileNameOf(path)),
      body: problem ? text : text.slice(bodyStart),
      properties: {
        ...rest,
        type: TYPES.get(textOf(type) ?? '') ?? 'note',
        updated: modified,
        conversation: originSessionId,
      },
    },
  };
}
