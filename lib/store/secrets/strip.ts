import { splice } from '../note/ranges.ts';
import { allowAdvice } from './credential.ts';
import { type Credential, findCredentials } from './credentials.ts';
import { dropEverySpan, type Report, type SpanDropper } from './drop-spans.ts';
import { namesSecret } from './label-names.ts';

/** Cutting a value that holds a quote changes how the rest of its line reads. The limit keeps the time linear. */
const MAX_PASSES = 8;

/** Drops private spans and redacts credentials that are not `harmless`. `report` hears what went, never its text. */
export function stripSecrets(
  text: string,
  report?: Report,
  harmless?: ReadonlySet<string>,
  dropSpans: SpanDropper = dropEverySpan,
): string {
  let clean = dropSpans(text, report);
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const credentials = findCredentials(clean, harmless);
    if (credentials.length === 0) break;
    clean = redacted(clean, credentials, report);
  }
  return clean;
}

/** `stripSecrets` on every text inside a JSON-like value. */
export function stripSecretsDeep<T>(
  value: T,
  report?: Report,
  harmless?: ReadonlySet<string>,
  dropSpans: SpanDropper = dropEverySpan,
): T {
  if (typeof value === 'string') return stripSecrets(value, report, harmless, dropSpans) as T;
  if (Array.isArray(value)) return value.map((item) => stripSecretsDeep(item, report, harmless, dropSpans)) as T;
  if (typeof value !== 'object' || value === null || value instanceof Uint8Array) return value;
  const entries = Object.entries(value).map(([key, item]) => [
    stripSecrets(key, report, harmless, dropSpans),
    typeof item === 'string' && namesSecret(key)
      ? stripLabelled(dropSpans(item, report), report, harmless)
      : stripSecretsDeep(item, report, harmless, dropSpans),
  ]);
  return Object.fromEntries(entries) as T;
}

/** A key such as `api_key` is what gives its value away, so the value is read as if it stood in quotes after a label. */
function stripLabelled(open: string, report?: Report, harmless?: ReadonlySet<string>): string {
  const quote = ["'", '`'].find((candidate) => !open.includes(candidate)) ?? '';
  const label = `secret=${quote}`;
  const credentials = findCredentials(label + open + quote, harmless).map(({ kind, start, end }) => ({
    kind,
    start: start - label.length,
    end: end - label.length,
  }));
  return redacted(open, credentials, report);
}

function redacted(text: string, credentials: Credential[], report?: Report): string {
  for (const { kind, start, end } of credentials)
    report?.(`Redacted a credential (${kind}). ${allowAdvice(text.slice(start, end))}`);
  return splice(
    text,
    credentials.map(({ kind, start, end }) => ({ start, end, text: `[REDACTED ${kind}]` })),
  );
}
