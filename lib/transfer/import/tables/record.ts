import { oneLine } from '../../../base/strings.ts';
import { writableTags } from '../../../capture/draft.ts';
import { normalizeLineEnds } from '../../../store/note/encoding.ts';
import type { Properties } from '../../../store/note/frontmatter/yaml-values.ts';
import { textsOf } from '../../../store/note/properties.ts';
import type { Column } from './column.ts';
import type { Roles } from './roles.ts';

export interface TableRecord {
  id: string;
  title: string;
  body: string;
  properties: Properties;
}

function asText(value: unknown): string {
  if (typeof value !== 'object' || value === null) return normalizeLineEnds(String(value ?? ''));
  const isList = Array.isArray(value) && value.every((item) => typeof item !== 'object');
  return isList ? value.join('\n\n') : `\`\`\`json\n${JSON.stringify(value, null, 2)}\n\`\`\``;
}

/** `="007"` is how exports keep Excel from dropping the zeros. */
function unwrapped(value: unknown): unknown {
  return typeof value === 'string' && value.startsWith('="') ? value.replace(/^="([^"]*)"$/, '$1') : value;
}

export function recordOf(values: Map<string, unknown>, roles: Roles, columns: Map<string, Column>): TableRecord {
  const line = (key: string | undefined): string =>
    key === undefined ? '' : oneLine(textsOf(unwrapped(values.get(key))).join(' '));
  const properties: Properties = {};
  for (const [key, name] of roles.properties) {
    const value = unwrapped(values.get(key));
    if (value === undefined || value === null || value === '') continue;
    // With separators in the cell, a space is part of a tag.
    if (name === 'tags')
      properties.tags = writableTags(
        /[,;|]/.test(String(value)) ? textsOf(value).flatMap((text) => text.split('|')) : value,
      );
    else properties[name] = columns.get(key)?.read(value);
  }
  const paragraphs = roles.body.map((key) => asText(values.get(key))).filter(Boolean);
  const [id, body] = [line(roles.id), paragraphs.join('\n\n')];
  const title = line(roles.title) || (body ? '' : id || oneLine(textsOf(properties)[0] ?? ''));
  return { id, title, body, properties };
}
