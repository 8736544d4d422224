import { asData } from '../../recall/context/item.ts';
import type { ToolResult } from './tool.ts';

function cleanedDeep(value: unknown): unknown {
  if (typeof value === 'string') return asData(value);
  if (Array.isArray(value)) return value.map(cleanedDeep);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, cleanedDeep(item)]));
}

/**
 * A result's fields for a client that shows them to its model in place of the text, as Codex does. They are cleaned
 * like the text, and `message` has all that the text says besides them: advice, and what was left out.
 */
export function structured({ text, data, rendered }: ToolResult): Record<string, unknown> {
  // A tool has made its `text` ready itself, and a pack's own fence must stay.
  const { text: ready, ...fields } = data as { text?: string };
  const repeated = rendered === undefined ? (ready ?? '') : asData(rendered);
  const message = text.replace(repeated, '').trim() || undefined;
  return { ...(cleanedDeep(fields) as object), text: ready, message };
}
