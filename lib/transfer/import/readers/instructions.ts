import { readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import GithubSlugger from 'github-slugger';
import { decode } from '../../../store/note/encoding.ts';
import { readFrontmatter } from '../../../store/note/frontmatter/read.ts';
import type { Properties } from '../../../store/note/frontmatter/yaml-values.ts';
import { scanMarkdown } from '../../../store/note/markdown/scan.ts';
import { fileNameOf, folderOf, joinPath, safeName, splitExtension } from '../../../store/note/paths.ts';
import { stripSecrets } from '../../../store/secrets/strip.ts';
import { coversFile, readEach, type SourceFile } from '../folders/walk.ts';
import type { Finding, Item, ReadContext, SourceReader } from '../reader.ts';

const INSTRUCTIONS = /\.mdc?$|^\.cursorrules$/i;
const TYPE = 'procedure';

export const reader: SourceReader = {
  covers: coversFile,

  read(location: string, context: ReadContext): AsyncIterable<Finding> {
    return readEach(location, context, (found) => {
      const isWanted = found.file === location || INSTRUCTIONS.test(fileNameOf(found.path));
      return isWanted ? itemsOf(found, context).map((item) => ({ item })) : [];
    });
  },
};

function itemsOf({ file, path, source }: SourceFile, context: ReadContext): Item[] {
  // A hidden span can cross a heading, so it goes before the text is cut up.
  const text = stripSecrets(decode(readFileSync(file), path).text, undefined, context.harmless);
  const { properties, body } = splitRule(text);
  const [stem] = splitExtension(fileNameOf(path));
  const headings = scanMarkdown(body)
    .headings.filter(({ depth }) => depth === 2)
    .map(({ start, end }) => ({ start, end, text: headingText(body.slice(start, end)) }));
  const title = /^(?:AGENTS|CLAUDE|GEMINI|\.cursorrules)/.test(stem) ? `${stem} of ${basename(dirname(file))}` : stem;
  const pathOf = (name: string): string => joinPath(folderOf(path), `${safeName(name)}.md`);
  const whole: Item = { source, title, body, path: pathOf(title), properties: { type: TYPE, ...properties } };
  // A rule with a scope is one thing, and a file that came in whole stays whole.
  if (headings.length < 2 || Object.keys(properties).length > 0 || context.has(source)) return [whole];

  const slugger = new GithubSlugger();
  const opening = body.slice(0, headings[0]?.start);
  const sections = headings.map(
    (heading, index): Item => ({
      ...whole,
      source: `${source}#${slugger.slug(heading.text)}`,
      title: heading.text,
      path: pathOf(heading.text),
      body: body.slice(heading.end, headings[index + 1]?.start).replace(/^\n+|\s+$/g, ''),
    }),
  );
  return [{ ...whole, source: `${source}#`, body: opening }, ...sections].filter((item) => /^[^#\n]/m.test(item.body));
}

function headingText(written: string): string {
  return written.replace(/^ *#+|\s#+ *$|\n *-+\s*$/g, '').trim();
}

/** Cursor writes globs without quotes, and a leading `*` is not valid YAML. */
function splitRule(text: string): { properties: Properties; body: string } {
  const quoted = text.replace(/^---\n[\s\S]*?\n---/, (block) =>
    block.replace(
      /^(globs|description): *([^"'[>|\s].*)$/gm,
      (_line, key, value) => `${key}: ${JSON.stringify(value)}`,
    ),
  );
  const { properties, bodyStart, problem } = readFrontmatter(quoted);
  return problem ? { properties: {}, body: text } : { properties, body: quoted.slice(bodyStart) };
}
