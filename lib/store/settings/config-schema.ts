import * as z from 'zod/mini';

export const VAULT_FORMAT = 1;

function setting<T extends z.ZodMiniType>(description: string, schema: T): z.ZodMiniOptional<T> {
  return z.optional(schema.check(z.describe(description)));
}

function oneOrMore(): z.ZodMiniType<string | string[]> {
  return z.union([z.array(z.string()), z.string()]);
}

/** `sheaf.yaml`. It syncs, so nothing in it may name a command to run or an address to send to. */
export const configSchema = z.looseObject({
  format: setting('The version of the vault format.', z.int().check(z.minimum(1))),
  folder: setting('Where new notes without a project go. Default: notes.', z.string()),
  review: setting(
    'Agents may use unreviewed notes (open, the default) or may not (strict); or nothing is reviewed (off).',
    z.enum(['open', 'strict', 'off']),
  ),
  git: z.optional(
    z.looseObject({
      sync: setting(
        'Let sheaf sync pull and push. Default: true, but false in a subfolder of another repository.',
        z.boolean(),
      ),
      lfsAbove: setting(
        'Attachments larger than this many megabytes go to git LFS, which must be installed. Default: none do.',
        z.number().check(z.minimum(0)),
      ),
      commit: setting(
        'Commit each change. Default: true, but false in a subfolder of another repository.',
        z.boolean(),
      ),
    }),
  ),
  publish: z.optional(
    z.looseObject({
      title: setting('The name of the published notes. Default: Notes.', z.string()),
      description: setting('One sentence about them, for llms.txt and the site.', z.string()),
      base: setting('The URL at which they are served.', z.string()),
      out: setting('The folder in the vault that sheaf build writes to without --out.', z.string()),
      include: setting('Publish only notes in these folders or globs.', oneOrMore()),
      exclude: setting('Never publish these folders or globs.', oneOrMore()),
      types: setting('Also publish these of the types session, task, preference and template.', oneOrMore()),
    }),
  ),
  sessions: z.optional(
    z.looseObject({
      fullText: setting('Also commit the full text of conversations. Default: false.', z.boolean()),
      excerpts: setting(
        'Keep a short, redacted excerpt of each tool call in the cache, for sheaf session search. Default: false.',
        z.boolean(),
      ),
    }),
  ),
  profiles: setting(
    'Named lists of projects. A machine with a profile serves only those, and global notes, to agents.',
    z.record(z.string(), oneOrMore()),
  ),
  synonyms: setting(
    'Words that mean the same: a list of groups, or a map from a word to the others.',
    z.union([z.array(oneOrMore()), z.record(z.string(), oneOrMore())]),
  ),
  harmless: setting(
    'Fingerprints of text that only looks like a credential. sheaf allow adds one.',
    z.array(z.string()),
  ),
  sources: setting(
    'What sheaf import --saved reads: URLs, and paths inside this repository.',
    z.array(
      z.object({
        source: z.string(),
        kind: z.optional(z.string()),
        folder: z.optional(z.string()),
        project: z.optional(z.string()),
        type: z.optional(z.string()),
        tags: z.optional(z.array(z.string())),
        prune: z.optional(z.boolean()),
        map: z.optional(z.record(z.string(), z.string())),
        dates: z.optional(z.enum(['dmy', 'mdy'])),
        keepOriginal: z.optional(z.boolean()),
        include: z.optional(z.array(z.string())),
        exclude: z.optional(z.array(z.string())),
        tagPaths: z.optional(z.record(z.string(), z.string())),
        maxPages: z.optional(z.int()),
        maxBytes: z.optional(z.int()),
      }),
    ),
  ),
  tidy: z.optional(
    z.looseObject({
      machine: setting(
        'The one machine on which sheaf serve tidies when idle. sheaf tidy --when-idle sets it.',
        z.string(),
      ),
    }),
  ),
});

const modelSchema = z.optional(
  z.looseObject({
    provider: setting(
      'anthropic, openai, gemini, ollama or openai-compatible.',
      z.enum(['anthropic', 'openai', 'gemini', 'ollama', 'openai-compatible']),
    ),
    model: setting("The provider's name for the model.", z.string()),
    url: setting("The provider's address, if it is not the usual one.", z.string()),
    keyEnv: setting(
      'The name of the environment variable that holds the key.',
      z.string().check(z.regex(/^[A-Z_][A-Z\d_]*$/, 'expected the name of a variable in capitals, not the key itself')),
    ),
  }),
);

/** The user's own `config.yaml`, which never syncs. */
export const userConfigSchema = z.looseObject({
  vault: setting('The vault to use when none is named or found.', z.string()),
  profile: setting("Which of the vault's profiles this machine serves to agents.", z.string()),
  models: z.optional(
    z.looseObject({
      default: modelSchema,
      ask: modelSchema,
      extract: modelSchema,
      tidy: modelSchema,
      chat: modelSchema,
      distill: setting(
        'Let the extract model distil each conversation when it ends, in one call. Default: false.',
        z.boolean(),
      ),
      maxTokens: setting(
        'The most tokens of one call, input and output. Default: 16000.',
        z.int().check(z.minimum(1000)),
      ),
      timeout: setting(
        'Seconds of silence after which a call fails. Default: 120.',
        z.number().check(z.positive(), z.maximum(3600)),
      ),
    }),
  ),
  embeddings: z.optional(
    z.looseObject({
      provider: setting(
        'What embeds passages: ollama, openai or local. Default: none.',
        z.enum(['ollama', 'openai', 'local']),
      ),
      model: setting("The provider's embedding model.", z.string()),
      url: setting("The provider's address, if it is not the usual one.", z.string()),
      keyEnv: setting(
        'The name of the environment variable that holds the key.',
        z
          .string()
          .check(z.regex(/^[A-Z_][A-Z\d_]*$/, 'expected the name of a variable in capitals, not the key itself')),
      ),
    }),
  ),
});

export type Config = z.infer<typeof configSchema>;
export type UserConfig = z.infer<typeof userConfigSchema>;
