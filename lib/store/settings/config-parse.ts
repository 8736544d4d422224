import { parseDocument } from 'yaml';
import type * as z from 'zod/mini';
import english from 'zod/v4/locales/en.js';
import { messageOf, SheafError } from '../../base/errors.ts';
import { decode } from '../note/encoding.ts';
import { type Config, configSchema, type UserConfig, userConfigSchema, VAULT_FORMAT } from './config-schema.ts';

function parseSettings<T>(bytes: Buffer, file: string, schema: z.ZodMiniType<T>): T {
  const invalid = (cause: string): SheafError =>
    new SheafError('invalid', `${file}: ${cause}.`, 'Mend that setting or remove it; every setting is optional.');
  const document = parseDocument(
    decode(bytes, file).text.replace(/^\t+/gm, (tabs) => '  '.repeat(tabs.length)),
    { logLevel: 'silent' },
  );
  let value: unknown;
  try {
    if (document.errors[0]) throw document.errors[0];
    // A key without a value is a setting that is not set.
    value = document.toJS({ reviver: (_, item) => item ?? undefined }) ?? {};
  } catch (error) {
    throw invalid(messageOf(error).replace(/:?\n.*/s, ''));
  }
  const result = schema.safeParse(value, { error: english().localeError });
  if (result.success) return result.data;
  throw invalid(
    result.error.issues.map(({ path, message }) => `${path.join('.') || 'the file'}: ${message}`).join('; '),
  );
}

/** Refuses a value before it is set, so that the error is about the call and not about a file that is sound. */
export function assertSetting(schema: z.ZodMiniType, key: string, value: unknown): void {
  const alone = key.split('.').reduceRight<unknown>((inner, name) => ({ [name]: inner }), value);
  const { error } = schema.safeParse(alone, { error: english().localeError });
  const issue = error?.issues.find(({ path }) => path.join('.') === key);
  if (issue) throw new SheafError('usage', `Cannot set ${key}. ${issue.message}.`, 'Nothing was changed.');
}

export function parseConfig(bytes: Buffer, file: string): Config {
  const config = parseSettings(bytes, file, configSchema);
  if ((config.format ?? 1) > VAULT_FORMAT) {
    throw new SheafError(
      'invalid',
      `${file} has format ${config.format}, and this Sheaf reads up to ${VAULT_FORMAT}.`,
      'Update Sheaf.',
    );
  }
  return config;
}

export function parseUserConfig(bytes: Buffer, file: string): UserConfig {
  return parseSettings(bytes, file, userConfigSchema);
}
