import * as z from 'zod/mini';

function about<T extends z.ZodMiniType>(description: string, schema: T): z.ZodMiniOptional<T> {
  return z.optional(schema.check(z.describe(description)));
}

const names = (): z.ZodMiniType => z.union([z.array(z.string()), z.string()]);
const weight = (): z.ZodMiniType => z.number().check(z.minimum(0), z.maximum(1));

/** The values that Sheaf writes. Reading is more forgiving, since other vaults use these keys in their own ways. */
export const frontmatterSchema = z.looseObject({
  id: about('Stable and unique across machines. A note without one is known by its path.', z.string()),
  title: about('Falls back to the first H1, then the file name.', z.string()),
  aliases: about('Other names for the note.', names()),
  tags: about('Without #. Use / to nest.', names()),
  type: about(
    'note, fact, decision, preference, procedure, caveat, goal, task, entity, session, document, or any other.',
    z.string(),
  ),
  project: about('Else taken from projects/<name>/. None means global.', z.string()),
  status: about('superseded, retracted and archived leave default search. Tasks use open, doing and done.', names()),
  review: about('pending: usable, labelled unreviewed, never published. held: only in the review queue.', z.string()),
  created: about('When it was written.', z.string()),
  updated: about('When it last changed.', z.string()),
  valid_from: about('When it became true.', z.string()),
  valid_to: about('The last moment or day on which it was true.', z.string()),
  author: about('Who wrote it.', names()),
  source: about('Where it came from.', names()),
  cites: about('The code files it rests on, each with a content hash.', names()),
  importance: about('A weight from 0 to 1.', weight()),
  confidence: about('A weight from 0 to 1.', weight()),
  pinned: about('Always part of the context.', z.boolean()),
  private: about('Never published, exported or sent to a remote model.', z.boolean()),
  supersedes: about('Wikilinks to the notes that this one replaces.', names()),
});
