import { createRequire } from 'node:module';
import { isScalar, parseAllDocuments, visit } from 'yaml';
import { attempt } from '../../base/attempt.ts';
import { smolToml } from '../note/frontmatter/parsers.ts';
import { mergeJson } from './json.ts';
import { readValue } from './json-layout.ts';
import { type MergedText, mergeLines, withEndOf } from './lines.ts';

/** Files in which each line stands by itself. */
const RECORDS = /\.(?:txt|csv|tsv|log|jsonl|ndjson)$/i;
const JSON_FILE = /\.(?:jsonc?|canvas)$/i;
const YAML_FILE = /\.(?:ya?ml|base)$/i;
const XML_FILE = /\.(?:xml|svg|drawio|opml|gpx|kml)$/i;
/** They may read as text, but count their own bytes or stand for other bytes. */
const OPAQUE = /^(?:%PDF-|version https:\/\/git-lfs\.|-----BEGIN )/;
const CONTROL = /(?![\s\u0080-\u009f])\p{Cc}/u;
const TERMINAL_ESCAPE = '\u001b';

const load = createRequire(import.meta.url);

function isXml(text: string): boolean {
  const { XMLValidator }: typeof import('fast-xml-parser') = load('fast-xml-parser');
  return XMLValidator.validate(text) === true;
}

function isYaml(text: string): boolean {
  // The parser's own check for repeated keys takes time by their square.
  return parseAllDocuments(text, { uniqueKeys: false, logLevel: 'silent' }).every((document) => {
    let repeatsKey = false;
    visit(document, {
      Map(_, { items }): void {
        repeatsKey ||= new Set(items.map(({ key }) => (isScalar(key) ? key.value : key))).size < items.length;
      },
    });
    // An alias that has lost its anchor shows only when it is resolved.
    return document.errors.length === 0 && !repeatsKey && attempt(() => document.toJS()) !== undefined;
  });
}

/** The rules of syntax that a file of this name may follow. */
function syntaxesOf(path: string): ((text: string) => boolean)[] {
  if (YAML_FILE.test(path)) return [isYaml];
  if (/\.toml$/i.test(path)) return [(text) => attempt(() => smolToml().parse(text)) !== undefined];
  if (XML_FILE.test(path)) return [isXml];
  if (RECORDS.test(path)) return [];
  return [(text) => readValue(text) !== undefined, (text) => attempt(() => JSON.parse(text)) !== undefined];
}

function mergeByForm(path: string, texts: [string, string, string]): MergedText {
  if (!RECORDS.test(path)) {
    const [base, first, second] = texts.map(readValue);
    if (first && second && (base || JSON_FILE.test(path)))
      return mergeJson(base, first, second, /\.canvas$/i.test(path));
  }
  return withEndOf(texts, mergeLines(...texts, { isNested: !RECORDS.test(path) }));
}

/**
 * Merges a file that is not a note: JSON by structure, and other text by lines. Nothing if it is not text, or if the
 * result would break a syntax that both sides follow.
 */
export function mergeTextFile(path: string, ...texts: [string, string, string]): MergedText | undefined {
  if (texts.some((text) => OPAQUE.test(text) || CONTROL.test(text.replaceAll(TERMINAL_ESCAPE, '')))) return undefined;
  const [, first, second] = texts;
  const merged = mergeByForm(path, texts);
  const syntaxes = syntaxesOf(path);
  const results = merged.alternative === undefined ? [merged.text] : [merged.text, merged.alternative];
  const broken = syntaxes.filter((isValid) => !results.every(isValid));
  if (broken.some((isValid) => isValid(first) && isValid(second))) return undefined;
  // Of a sound side and one that was saved half edited, the sound one stays in place.
  const [isValid] = syntaxes;
  if (!isValid || !broken.includes(isValid)) return merged;
  if (isValid(first)) return { text: first, alternative: second };
  return isValid(second) ? { text: second, alternative: first, yielded: 'all' } : merged;
}
