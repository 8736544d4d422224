import { SheafError } from '../../base/errors.ts';
import { clearText } from './censor.ts';
import { type Cleared, cleared, STAND_IN } from './cleared.ts';
import { hiddenFiles } from './hidden-names.ts';
import type { View } from './view.ts';

/**
 * For what is said about the vault's files: warnings, errors, and the reports of sync and the like. A path that the
 * reader gave, and so is in `known`, stays: to replace it would tell them that it exists.
 */
export function messageCensor(view: View, known: string): <Message>(message: Message) => Cleared<Message> {
  const paths = hiddenFiles(view)
    .map(({ path }) => path)
    .filter((path) => !known.includes(path))
    .sort((a, b) => b.length - a.length);
  const harmless = new Set(view.reader.harmless);
  const clean = (value: unknown): unknown => {
    if (typeof value === 'string')
      return clearText(
        paths.reduce((text, path) => withoutPath(text, path), value),
        harmless,
      );
    if (value instanceof SheafError)
      return Object.assign(new SheafError(value.code, clean(value.message) as string, clean(value.hint) as string), {
        cause: value.cause,
      });
    if (Array.isArray(value)) return value.map(clean);
    if (typeof value !== 'object' || value === null) return value;
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, clean(item)]));
  };
  return <Message>(message: Message) => cleared(clean(message) as Message);
}

/** A path that is only the end of a longer name is another file's. */
function withoutPath(text: string, path: string): string {
  return text.replaceAll(path, (_, at: number) => (/[\p{L}\p{N}]/u.test(text[at - 1] ?? '') ? path : STAND_IN));
}
