import { compareText } from '../../base/fold.ts';
import { FileTree } from '../../store/index/file-tree.ts';
import { inParallel } from '../../store/index/parallel.ts';
import { LinkResolver, type LinkTarget } from '../../store/links/resolver.ts';
import type { Store } from '../../store/store.ts';
import { type Prepared, type PublicNote, prepareNote } from './prepare.ts';
import { type PublishSettings, pathVerdict } from './rules.ts';
import { withoutLinksTo } from './sanitize.ts';

/** All that a build may know of a vault. Every output is made from this alone, so nothing else can get into one. */
export interface Publication {
  /** In the order of their paths. */
  notes: PublicNote[];
  /** The published note or attachment that a link leads to. */
  resolve(link: LinkTarget, from: string): string | undefined;
}

export interface Collected {
  publication: Publication;
  leftOut: { path: string; reason: string }[];
  /** Published notes in which a credential was redacted. */
  redacted: string[];
}

/** `isOutput` tells the build's own files, when they lie inside the vault. */
export function collect(store: Store, settings: PublishSettings, isOutput: (path: string) => boolean): Collected {
  const tree = new FileTree(store.root);
  const files = tree
    .scan()
    .touched.map(({ path, size }) => ({ path, size }))
    .filter(({ path }) => !isOutput(path));
  files.sort((a, b) => compareText(a.path, b.path));
  const context = { root: store.root, settings };
  const prepared: Prepared[] = [];
  for (const result of inParallel({ name: 'prepareNote', perform: prepareNote }, context, files))
    store.progress('Reading', prepared.push(result), files.length);

  // `include` is about notes: an attachment goes wherever a published note takes it, unless it is excluded.
  const attachments = tree
    .paths('attachment')
    .filter((path) => !isOutput(path))
    .map((path) => ({ path, reason: pathVerdict(path, { exclude: settings.exclude }) }));
  const resolver = new LinkResolver([...prepared, ...attachments]);
  const withheld = new Map<string, string[]>();
  for (const { path, reason, title = '', aliases = [] } of [...prepared, ...attachments] as Prepared[]) {
    if (reason) withheld.set(path, [path, title, ...aliases]);
  }
  const namesOf = (link: LinkTarget, from: string): string[] | undefined =>
    withheld.get(resolver.resolve(link, from) ?? '');
  // Which links lead to withheld files is known only now, so the notes that have one are prepared again.
  const final = prepared.map((first, at) => {
    const { path, note } = first;
    if (withheld.size === 0 || !note?.links.some((link) => namesOf(link, path))) return first;
    return prepareNote(context, files[at] as (typeof files)[number], (written) =>
      withoutLinksTo(written, (link) => namesOf(link, path)),
    );
  });
  const unreadable = [...tree.skipped].map(([path, reason]) => ({ path, reason }));
  return {
    publication: {
      notes: final.flatMap(({ note }) => note ?? []),
      resolve: (link, from) => (namesOf(link, from) ? undefined : resolver.resolve(link, from)),
    },
    leftOut: [...final.flatMap(({ path, reason }) => (reason ? [{ path, reason }] : [])), ...unreadable],
    redacted: final.filter(({ redacted }) => redacted).map(({ path }) => path),
  };
}
