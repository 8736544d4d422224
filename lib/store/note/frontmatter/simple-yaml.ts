import { type Properties, TEXT_KEY } from './yaml-values.ts';

const KEY_LINE = /^([A-Za-z][\w-]{0,99}):(?: +(.*))?$/;
const ITEM_LINE = /^( *)- +(.*)$/;
const QUOTED = /^"([^"\\]*)"$|^'([^']*)'$/;
// Starts with a letter, a date or a path, and holds nothing that YAML reads as syntax.
const PLAIN = /^(?:[A-Za-z\u00c0-\u1fff\u3040-\ud7ff]|\d{4}-\d\d-\d\d|(?:~|\.\.?)?\/)(?!.*(?:: |:$| #| $))/;
const KEYWORD = /^(?:true|false|null)$/i;

function scalar(written: string): string | undefined {
  const quoted = QUOTED.exec(written);
  if (quoted) return quoted[1] ?? quoted[2];
  return PLAIN.test(written) && !KEYWORD.test(written) ? written : undefined;
}

function typedScalar(key: string, written: string): boolean | number | undefined {
  if (TEXT_KEY.test(key)) return undefined;
  if (written === 'true' || written === 'false') return written === 'true';
  return /^(?:0|[1-9]\d{0,11})(?:\.\d{1,6})?$/.test(written) ? Number(written) : undefined;
}

/**
 * Reads the YAML that most notes have, `key: text` and lists of text, many times quicker than a full parser.
 * It gives nothing for any other YAML. A property test holds it to the parser's results.
 */
export function readSimpleYaml(yaml: string): Properties | undefined {
  if (/[^\n -~\u00a1-\u2027\u2030-\ud7ff]/.test(yaml)) return undefined;
  const properties: Properties = {};
  let list: { key: string; indent?: string; items: string[] } | undefined;
  for (const line of yaml.split('\n')) {
    if (line === '') continue;
    const [, key, written] = KEY_LINE.exec(line) ?? [];
    if (key) {
      const value = written ? (scalar(written) ?? typedScalar(key, written)) : null;
      if (value === undefined || KEYWORD.test(key) || key in properties) return undefined;
      properties[key] = value;
      list = written ? undefined : { key, items: [] };
      continue;
    }
    const [, indent, item = ''] = ITEM_LINE.exec(line) ?? [];
    const value = scalar(item);
    if (!list || value === undefined || (list.indent ?? indent) !== indent) return undefined;
    list.indent = indent;
    list.items.push(value);
    properties[list.key] = list.items;
  }
  return properties;
}
