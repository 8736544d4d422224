import { type Document, isScalar, isSeq, Lexer, Parser, parseDocument, type Scalar, visit } from 'yaml';
import { messageOf } from '../../../base/errors.ts';
import { MAX_ALIAS_EXPANSIONS, MAX_FRONTMATTER_DEPTH } from '../limits.ts';

export type Properties = Record<string, unknown>;

export interface Reading {
  value?: unknown;
  /** Why the text is not usable. */
  error?: string;
  line?: number;
}

/** Keys whose value is a name, even when it looks like a number or a boolean. */
export const TEXT_KEY = /^(?:id|title|alias(?:es)?|tags?|type|project|author|source|permalink)$/i;

export const TOO_DEEP: string = `It is nested more than ${MAX_FRONTMATTER_DEPTH} levels deep`;

export function parseYaml(text: string): Document.Parsed {
  return parseDocument(text, { uniqueKeys: false, prettyErrors: false, logLevel: 'silent', resolveKnownTags: false });
}

export function isProperties(value: unknown): value is Properties {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Reads YAML as its writer meant it: `id: 007` and `title: true` are text, and `up: [[Note]]` is a link. */
export function readYaml(text: string): Reading {
  if (isFarTooDeep(text)) return { error: TOO_DEEP };
  try {
    const document = parseYaml(text);
    const [error] = document.errors;
    if (error) return { error: error.message, line: text.slice(0, error.pos[0]).split('\n').length };
    keepWrittenText(document, text);
    return { value: document.toJS({ maxAliasCount: MAX_ALIAS_EXPANSIONS }) };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

/** Building a document recurses, and a stack that overflows there can abort Node. Short text cannot nest that far. */
function isFarTooDeep(text: string): boolean {
  if (text.length < MAX_FRONTMATTER_DEPTH * 8) return false;
  const parser = new Parser();
  for (const token of new Lexer().lex(text)) {
    Array.from(parser.next(token));
    if (parser.stack.length > MAX_FRONTMATTER_DEPTH * 2) return true;
  }
  return false;
}

function keepWrittenText(document: Document.Parsed, text: string): void {
  visit(document, {
    Alias(_, alias, path) {
      const target = alias.resolve(document);
      if (target && path.includes(target)) throw new Error('An alias refers to itself');
    },
    Collection(_, node, path) {
      if (path.filter((parent) => 'items' in parent).length >= MAX_FRONTMATTER_DEPTH) {
        throw new Error(TOO_DEEP);
      }
      const written = node.flow && node.range ? text.slice(node.range[0], node.range[1]) : '';
      if (/^\{\{.*\}\}$/.test(written)) throw new Error(`${written} is a template placeholder without quotes`);
      return /^\[\[[^[\]]+\]\]$/.test(written) ? document.createNode(written) : undefined;
    },
    Pair(_, { key, value }) {
      if (!isScalar(key) || !TEXT_KEY.test(String(key.value))) return;
      for (const item of isSeq(value) ? value.items : [value]) if (isScalar(item)) asWritten(item);
    },
    Scalar(_, scalar) {
      if (typeof scalar.value !== 'number') return;
      const isExact = Math.abs(scalar.value) <= Number.MAX_SAFE_INTEGER && !/^0[\dxo]|^\+|e/.test(scalar.source ?? '');
      if (!isExact) asWritten(scalar);
    },
  });
}

function asWritten(scalar: Scalar): void {
  if (scalar.value !== null && scalar.source !== undefined) scalar.value = scalar.source;
}

/** Reads a broken block key by key, so that one bad line does not cost the title, the tags or `private: true`. */
export function salvageYaml(text: string): Properties {
  const entries = text.replace(/^\t+/gm, '  ').split(/\n(?=[^\s#-])/);
  const pairs = entries.flatMap((entry): [string, unknown][] => {
    const { value } = readYaml(entry);
    if (isProperties(value)) return Object.entries(value);
    const [, key, written = ''] = /^([^:\n]+):[ \t]*(.*)/.exec(entry) ?? [];
    return key ? [[key.trim(), written.trim().replace(/^["']|["']$/g, '')]] : [];
  });
  return Object.fromEntries(pairs);
}
