import { isDeepStrictEqual } from 'node:util';
import { JsonDocument, type JsonPath } from './json-document.ts';
import { hasBraces } from './json-values.ts';
import { isProperties } from './yaml-values.ts';

/** Sets a key of a valid JSON block, or removes it if the value is undefined. */
export function setJsonKey(block: string, key: string, value: unknown): string {
  const isBraced = hasBraces(block);
  const document = new JsonDocument(isBraced ? block : `{\n${block}}`, 'The frontmatter');
  setValue(document, [key], value);
  return isBraced ? document.text : document.text.slice(1, -1).replace(/^\n/, '');
}

function setValue(document: JsonDocument, path: JsonPath, value: unknown): void {
  const old = document.get(path);
  if (isDeepStrictEqual(old, value)) return;
  if (value === undefined) {
    // A key may be there twice.
    while (document.get(path) !== undefined) document.remove(path);
  } else if (isProperties(old) && isProperties(value) && Object.keys(value).length > 0) {
    // Members are added first, since an object goes with its last one.
    for (const key of new Set([...Object.keys(value), ...Object.keys(old)]))
      setValue(document, [...path, key], Object.hasOwn(value, key) ? value[key] : undefined);
  } else if (!Array.isArray(value) || !document.setInlineList(path, value)) document.set(path, value);
}
