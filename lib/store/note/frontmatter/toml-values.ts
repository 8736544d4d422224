import { messageOf } from '../../../base/errors.ts';
import { MAX_FRONTMATTER_DEPTH } from '../limits.ts';
import { smolToml } from './parsers.ts';
import { TOML_DATE, TOML_TOKEN } from './toml-syntax.ts';
import { isProperties, type Properties, type Reading, TEXT_KEY, TOO_DEEP } from './yaml-values.ts';

/** Each try costs an exception, so a huge broken block is not tried to its end. */
const MOST_SALVAGED_KEYS = 500;

/** Reads a TOML block to the values that YAML would give. With an error comes what could be read in spite of it. */
export function readToml(toml: string): Reading {
  const reading = readStrictly(toml);
  return reading.error ? { ...reading, value: salvage(toml) } : reading;
}

function readStrictly(toml: string): Reading {
  const { parse, TomlError } = smolToml();
  // In quotes, a date stays the text that was written.
  const quoted = toml.replace(TOML_TOKEN, (token) => (TOML_DATE.test(token) ? `"${token}"` : token));
  try {
    return { value: plainValue(parse(quoted, { integersAsBigInt: 'asNeeded' }), 0, false) };
  } catch (error) {
    // The lines after the first quote the note.
    const [cause = ''] = messageOf(error).replace('Invalid TOML document: ', '').split('\n');
    return { error: cause, line: error instanceof TomlError ? error.line : undefined };
  }
}

function plainValue(value: unknown, depth: number, isName: boolean): unknown {
  if (typeof value !== 'object' || value === null) {
    const isInexact = typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value));
    return isName || isInexact ? String(value) : value;
  }
  if (depth >= MAX_FRONTMATTER_DEPTH) throw new Error(TOO_DEEP);
  if (Array.isArray(value)) return value.map((item) => plainValue(item, depth + 1, isName));
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, plainValue(item, depth + 1, TEXT_KEY.test(key))]),
  );
}

/** Reads the keys above the first table one by one, so that one bad line does not cost `private = true`. */
function salvage(toml: string): Properties {
  const [top = ''] = toml.split(/^[ \t]*\[+[\w.-]+\]+[ \t]*$/m, 1);
  const entries = top.split(/\n(?=[ \t]*["']?[\w.-]+["']?[ \t]*[=:])/, MOST_SALVAGED_KEYS);
  const pairs = entries.flatMap((entry): [string, unknown][] => {
    const { value } = readStrictly(entry);
    if (isProperties(value)) return Object.entries(value);
    const [, key, written = ''] = /^[ \t]*["']?([\w-]+)["']?[ \t]*[=:](.*)/m.exec(entry) ?? [];
    return key ? [[key, written.trim().replace(/^["']|["']$/g, '')]] : [];
  });
  return Object.fromEntries(pairs);
}
