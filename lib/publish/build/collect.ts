import { compareText } from '../../base/fold.ts';
import { openAttachment, type Recipient } from '../../store/gate/attachments.ts';
import { whyPathUnpublished } from '../../store/gate/audience.ts';
import { Censor, type HiddenNames } from '../../store/gate/censor.ts';
import type { Cleared } from '../../store/gate/cleared.ts';
import { namesOf } from '../../store/gate/hidden-names.ts';
import { FileTree } from '../../store/index/file-tree.ts';
import { inParallel } from '../../store/index/parallel.ts';
import { LinkResolver, type LinkTarget } from '../../store/links/resolver.ts';
import type { Store } from '../../store/store.ts';
import type { LastBuild } from './last-build.ts';
import { type Prepared, type PublicNote, prepareNote, unpackLinks } from './prepare.ts';

/** All that a build may know of a vault. Every output is made from this alone, so nothing else can get into one. */
export interface Publication {
  /** In the order of their paths. */
  notes: PublicNote[];
  /** The published note or attachment that a link leads to. */
  resolve(link: LinkTarget, from: string): string | undefined;
  /** The attachments that a site may copy. */
  attachments: Map<string, Cleared<Buffer>>;
}

export interface Collected {
  publication: Publication;
  leftOut: { path: string; reason: string }[];
  warnings: string[];
  /** The paths that were taken from the last build. Those notes come without their terms. */
  reused: Set<string>;
  /** These three are for the next build. */
  reusable: Prepared[];
  tree: FileTree;
  reader: string;
}

export interface CollectOptions {
  /** Where this build is served, if the settings do not say. */
  base?: string;
  /** Tells the build's own files, when they lie inside the vault. */
  isOutput(path: string): boolean;
  /** Whether an attachment is copied, if a published note refers to it. */
  copies(path: string): boolean;
}

export async function collect(
  store: Store,
  { base, isOutput, copies }: CollectOptions,
  last?: LastBuild,
): Promise<Collected> {
  const reader = await store.readerFor('public');
  if (base) reader.sites = [base, ...(reader.sites ?? [])];
  const known = last?.reader === JSON.stringify(reader) ? last : undefined;
  const tree = new FileTree(store.root, known?.tree);
  const earlier = new Map(known?.prepared.map((one) => [one.path, one]));
  for (const { path } of tree.scan().touched) earlier.delete(path);
  const files = tree.entries
    .filter(({ kind, path }) => kind === 'note' && !isOutput(path))
    .map(({ path, size }) => ({ path, size }))
    .sort((a, b) => compareText(a.path, b.path));
  const context = { root: store.root, reader };
  const unread = files.filter(({ path }) => !earlier.has(path));
  const read = new Map<string, Prepared>();
  for (const result of inParallel({ name: 'prepareNote', perform: prepareNote }, context, unread))
    store.progress('Reading', read.set(result.path, result).size, unread.length);
  const prepared = files.map(({ path }) => (earlier.get(path) ?? read.get(path)) as Prepared);

  // `include` is about notes: an attachment goes wherever a published note takes it, unless it is excluded.
  const others = tree
    .paths('attachment')
    .filter((path) => !isOutput(path))
    .sort(compareText)
    .map((path): Prepared => ({ path, reason: whyPathUnpublished(path, { exclude: reader.publish?.exclude }) }));
  const resolver = new LinkResolver([...prepared, ...others]);
  const withheld = new Map(
    [...prepared, ...others].filter(({ reason }) => reason).map((file) => [file.path, namesOf(file)]),
  );
  const hiddenNames: HiddenNames = (link, from) => withheld.get(resolver.resolve(link, from) ?? '');
  const wanted = others.some(({ path }) => copies(path))
    ? prepared.flatMap((one) => unpackLinks(one.mentions).flatMap((link) => resolver.resolve(link, one.path) ?? []))
    : [];
  const { attachments, refused } = await openAttachments(
    store,
    { reader, censor: new Censor(reader, hiddenNames) },
    wanted.filter((path) => copies(path) && !withheld.has(path)),
  );
  for (const { path } of refused) withheld.set(path, [path]);

  // Which links lead to withheld files is known only now, so the notes that have one are prepared again.
  const final = prepared.map((first, at) => {
    const isWhole = withheld.size === 0 || !unpackLinks(first.mentions).some((link) => hiddenNames(link, first.path));
    return isWhole ? first : prepareNote(context, files[at] as (typeof files)[number], hiddenNames);
  });
  // A file that could not be read has no title, and may be readable next time.
  const reusable = final.filter((one, at) => one === prepared[at] && one.title !== undefined);
  const unreadable = [...tree.skipped].map(([path, reason]) => ({ path, reason }));
  return {
    publication: {
      notes: final.flatMap(({ note }) => note ?? []),
      resolve: (link, from) => (hiddenNames(link, from) ? undefined : resolver.resolve(link, from)),
      attachments,
    },
    leftOut: [...final.flatMap(({ path, reason }) => (reason ? [{ path, reason }] : [])), ...unreadable, ...refused],
    warnings: final.flatMap(({ warnings = [] }) => warnings),
    reused: new Set(reusable.map(({ path }) => path).filter((path) => earlier.has(path))),
    reusable,
    tree,
    reader: JSON.stringify(reader),
  };
}

async function openAttachments(
  store: Store,
  recipient: Recipient,
  paths: string[],
): Promise<{ attachments: Publication['attachments']; refused: Collected['leftOut'] }> {
  const attachments: Publication['attachments'] = new Map();
  const refused: Collected['leftOut'] = [];
  for (const path of new Set(paths)) {
    const { bytes, reason } = await openAttachment(store, recipient, path);
    if (bytes) attachments.set(path, bytes);
    else refused.push({ path, reason });
  }
  return { attachments, refused };
}
