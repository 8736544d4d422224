import { lineStart, type Range } from '../ranges.ts';

// A string that is left open ends with its line or its block, so that broken text is still read in one pass.
const MULTILINE_BASIC = /"""(?:[^"\\]+|\\[\s\S]?|"(?!""))*"{0,5}/;
const MULTILINE_LITERAL = /'''(?:[^']+|'(?!''))*'{0,5}/;
const BASIC = /"(?:[^"\\\n]+|\\.)*"?/;
const LITERAL = /'[^'\n]*'?/;
const COMMENT = /#[^\n]*/;
const DAY = /\d{4}-\d\d-\d\d/.source;
const TIME = /\d\d:\d\d(?::\d\d(?:\.\d+)?)?/.source;
const ZONE = /[Zz]|[+-]\d\d:\d\d/.source;
const DATE = new RegExp(`(?:${DAY}(?:[Tt ]${TIME}(?:${ZONE})?)?|${TIME})(?![\\w:+-])`);
const WORD = /[\w:+-]+/;
const MARK = /[^ \t]/;

const KINDS = [MULTILINE_BASIC, MULTILINE_LITERAL, BASIC, LITERAL, COMMENT, DATE, WORD, MARK];
/** Matches everything in TOML but its spaces. */
export const TOML_TOKEN: RegExp = new RegExp(KINDS.map(({ source }) => source).join('|'), 'g');
export const TOML_DATE: RegExp = new RegExp(`^${DATE.source}$`);

/** A `key = value` or a `[table]` header. Its range is that of its lines, with the comment at their end. */
export interface Statement extends Range {
  /** As it is written, with any dots and quotes. */
  key: string;
  /** A header has none. */
  value?: Range;
}

/** Finds the statements of valid TOML. smol-toml reads values, but does not tell where they are. */
export function statementsOf(toml: string): Statement[] {
  const statements: Statement[] = [];
  let tokens: RegExpExecArray[] = [];
  let depth = 0;
  for (const token of toml.matchAll(TOML_TOKEN)) {
    const [text] = token;
    if (text === '[' || text === '{') depth++;
    if (text === ']' || text === '}') depth--;
    if (text === '\n' && depth === 0) {
      if (tokens.length > 0) statements.push(statementOf(toml, tokens, token.index + 1));
      tokens = [];
    } else if (!text.startsWith('#')) tokens.push(token);
  }
  return statements;
}

function statementOf(toml: string, tokens: RegExpExecArray[], end: number): Statement {
  const texts = tokens.map(([text]) => text);
  const start = lineStart(toml, tokens[0]?.index ?? 0);
  const equals = texts.indexOf('=');
  const [first, last] = [tokens[equals + 1], tokens.at(-1)];
  if (equals === -1 || !first || !last)
    return { start, end, key: texts.filter((text) => text !== '[' && text !== ']').join('') };
  const value = { start: first.index, end: last.index + last[0].length };
  return { start, end, key: texts.slice(0, equals).join(''), value };
}
