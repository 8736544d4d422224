import * as z from 'zod/mini';
import type { Manifest, PassageShard, TermShard } from '../../engine/shards/format.ts';

function about<T extends z.ZodMiniType>(description: string, schema: T): T {
  return schema.check(z.describe(description));
}

const texts = (description: string): z.ZodMiniArray<z.ZodMiniString<string>> => about(description, z.array(z.string()));
const hashes = (folder: string): z.ZodMiniString<string> =>
  about(`Ten characters for each shard, in order. Its file is ${folder}/<those>.json.`, z.string());
const hash = z.string();

const termShard = z.object({
  keys: texts(
    'Analysed terms, in the order of their UTF-16 code units. One that is no plain word starts with a space.',
  ),
  counts: about('How many notes have each term.', z.array(z.int())),
  lists: texts(
    'For each term, its packed weights, notes and places. Or ! and the hash of the file in lists/ that has them, then perhaps that of another with the places.',
  ),
}) satisfies z.ZodMiniType<TermShard>;

const firstFormatTermShard = about(
  'The terms of format 1, with their packed notes and places.',
  z.object({ terms: z.array(z.string()), notes: z.array(z.string()), places: z.array(z.string()) }),
);
const listShard = about('Keys and their lists.', z.array(z.tuple([z.string(), z.string()])));
const vocabularyFile = z.object({ words: about('Every plain word, sorted, each between line breaks.', z.string()) });

const passageShard = z.array(
  z.object({
    note: z.optional(about("Only in format 1: the note's number.", z.int())),
    first: about('The number, within the note, of the first passage here.', z.int()),
    card: z.object({
      path: z.string(),
      title: z.string(),
      type: z.string(),
      tags: z.array(z.string()),
      url: z.string(),
      id: z.optional(z.string()),
      project: z.optional(z.string()),
      date: z.optional(z.string()),
    }),
    passages: about('Heading, anchor and markdown.', z.array(z.tuple([z.string(), z.string(), z.string()]))),
  }),
) satisfies z.ZodMiniType<PassageShard>;

const column = about("One field of every note's card.", z.array(z.union([z.string(), z.array(z.string()), z.null()])));

const manifest = z.object({
  format: about('The version of this format, the analyzer included.', z.literal([1, 2])),
  title: z.string(),
  notes: about('How many notes there are.', z.int()),
  terms: z.object({ firsts: texts("The start of each shard's first key."), hashes: hashes('terms') }),
  passages: z.object({
    notes: about(
      'The first note of each run of shards, or in format 1 of each shard. Notes are numbered from 0 in the order of their paths.',
      z.array(z.int()),
    ),
    steps: z.optional(
      about(
        'For each run, how each further shard starts: that many notes on, or if negative that many passages on in the same note.',
        z.array(z.array(z.int())),
      ),
    ),
    firsts: z.optional(about("Only in format 1: each shard's first passage of its first note.", z.array(z.int()))),
    hashes: about(
      'Ten characters for each run. Its shards are passages/<those>-<number from 0>.json. In format 1, for each shard passages/<those>.json.',
      z.string(),
    ),
  }),
  vocabulary: z.optional(about('The hash of the file terms/<hash>.json that has every word.', hash)),
  columns: about(
    'The hash of each file columns/<hash>.json.',
    z.object({ path: hash, title: hash, type: hash, tags: hash, url: hash, id: hash, project: hash, date: hash }),
  ),
  synonyms: z.optional(about("The vault's own groups of words that mean the same.", z.array(z.array(z.string())))),
  shards: z.optional(
    about(
      'In a single-file index, every shard by its file name.',
      z.record(z.string(), z.union([termShard, firstFormatTermShard, listShard, vocabularyFile, passageShard, column])),
    ),
  ),
}) satisfies z.ZodMiniType<Manifest>;

/** `manifest.json`, or the `index.json` that also holds the shards. */
export const webIndexSchema: z.ZodMiniType = manifest;
