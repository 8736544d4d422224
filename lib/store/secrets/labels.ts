import type { Credential } from './credential.ts';
import { KEYWORD, namesSecret } from './label-names.ts';
import { anyOf, lineBefore, matchAt } from './patterns.ts';
import { holdsSecret, isLong, valueAt } from './values.ts';

/** French sets a no-break space before a colon, and Japanese a wide one after it. */
const GAP = '[ \\t\\u00a0\\u202f\\u3000]{0,40}';
/** Quotes and emphasis around a name, as in `env["TOKEN"]` and `**Password**`. */
const NAME_CLOSERS = '(?:\\\\?["\'`]\\]?)?(?:\\*{1,2}|</(?:b|strong|code)>)?';
/** As in "API key (staging)" and "password for the router". */
const REMARK = `${anyOf(' \\([\\w .-]{1,30}\\)', ' (?:for|of)(?: [\\w.@-]{1,30}){1,3}')}?`;
/** As in `token: string = `. */
const TYPE = '(?:: ?&?[A-Za-z]{3,12}| string)(?= =)';
const ASSIGNMENT = anyOf(':=', '=>', '={1,3}(?= )', '::(?= )', '[:=：]');
/** The end of emphasis that takes in the colon, as in `**Password:**`. */
const EMPHASIS_END = '(?:(?:\\*{1,2}|_{1,2})(?=\\s)|\\*\\*|</(?:b|strong)>)?';
/** The value may be on the next line, indented as in YAML, or in a fence. */
const NEXT_LINE = `${anyOf('(?:[|>]-?)?\\r?\\n[ \\t]{1,40}', '(?:\\r?\\n){1,2}```\\w{0,12}\\r?\\n')}?`;

const SEPARATOR = new RegExp(
  anyOf(
    `${NAME_CLOSERS}${REMARK}(?:${TYPE})?${NAME_CLOSERS}${GAP}${ASSIGNMENT}${EMPHASIS_END}${GAP}${NEXT_LINE}`,
    `${NAME_CLOSERS}${REMARK} (?:is|was):? `,
    // A name and its value as two settings, in Kubernetes and in XML.
    `["']?,?\\s{1,40}["']?value["']? ?[:=] ?`,
    // The next cell of a table.
    `${NAME_CLOSERS}${REMARK}${GAP}(?<bar>\\|)${GAP}`,
    // An XML element.
    '>(?=[^\\s<]{1,200}</)',
    // As in setPassword("value") and define('PASSWORD', 'value').
    '(?:\\(|["\'], ?)(?=["\'][^\\s"\']{8,200}["\']\\))',
    // As in SQL's PASSWORD 'value'.
    ' (?=["\'`])',
    '(?<space> {1,40})',
  ),
  'y',
);

/** A keyword and the rest of its name. */
const NAME_END = new RegExp(`(?:${KEYWORD})(?:[\\w-]|\\\\_){0,40}`, 'gi');
/** The start of that name, and a word before it as in "API key". */
const NAME_START = /(?<![\w-])(?:[\w-]{1,20} )?(?:[\w-]|\\_){0,60}$/;
/** A space alone leads to a value in a flag, a Dockerfile and `.netrc`. */
const TAKES_SPACE = /(?:^|\s)(?:--[\w-]{0,40}|ENV \w{0,40}|login \S{1,40} |set [\w.]{0,40})$/;
/** Most keywords are followed by a short word of a sentence, and then the larger patterns are never compiled. */
const PROSE = /[.,;)\n](?!\s*"?value)| (?!is|was|for|of|value|string)[a-z]{1,11}[.,]?(?!\S)/y;
/** An AWS resource name says where a secret is kept. */
const INSIDE_ARN = /\barn:[\w:-]*$/;
const SHORTEST_VALUE = /\S{8}/y;

/** Random values after a name such as `password`. */
export function findLabelled(text: string): Credential[] {
  const found: Credential[] = [];
  for (let name = matchAt(NAME_END, text, 0); name; name = NAME_END.exec(text)) {
    if (matchAt(PROSE, text, NAME_END.lastIndex)) continue;
    const separator = matchAt(SEPARATOR, text, NAME_END.lastIndex);
    if (!separator) continue;
    const offset = separator.index + separator[0].length;
    if (!matchAt(SHORTEST_VALUE, text, offset)) continue;
    const before = lineBefore(text, name.index);
    if (separator.groups?.space && !TAKES_SPACE.test(before)) continue;
    if (INSIDE_ARN.test(before)) continue;
    // Outside a table, a bar without spaces lists alternatives.
    if (separator.groups?.bar && !/^\|| \||\| /.test(before + separator[0])) continue;
    if (!namesSecret(`${NAME_START.exec(before)?.[0] ?? ''}${name[0]}`.replaceAll('\\', ''))) continue;
    const value = valueAt(text, offset);
    const isSecret = holdsSecret(text, value);
    if (isSecret) found.push({ kind: 'secret', ...value });
    if (isSecret || isLong(value)) NAME_END.lastIndex = value.end;
  }
  return found;
}
