import * as z from 'zod/mini';

export const VAULT_FORMAT = 1;

function setting<T extends z.ZodMiniType>(description: string, schema: T): z.ZodMiniOptional<T> {
  return z.optional(schema.check(z.describe(description)));
}

/** `sheaf.yaml`. It syncs, so nothing in it may name a command to run or an address to send to. */
export const configSchema = z.looseObject({
  format: setting('The version of the vault format.', z.int().check(z.minimum(1))),
  folder: setting('Where new notes without a project go. Default: notes.', z.string()),
  git: z.optional(
    z.looseObject({
      commit: setting(
        'Commit each change. Default: true, but false in a subfolder of another repository.',
        z.boolean(),
      ),
    }),
  ),
});

/** The user's own `config.yaml`, which never syncs. */
export const userConfigSchema = z.looseObject({
  vault: setting('The vault to use when none is named or found.', z.string()),
});

export type Config = z.infer<typeof configSchema>;
export type UserConfig = z.infer<typeof userConfigSchema>;
