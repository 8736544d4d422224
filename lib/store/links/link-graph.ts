import type { IndexedFiles } from '../index/vault-index.ts';
import { type Linkable, LinkResolver, type LinkTarget } from './resolver.ts';

export interface Edge {
  from: string;
  target: string;
  /** The file it resolves to. */
  to?: string;
  /** The property that holds the link, which is the edge's type. */
  property?: string;
  label?: string;
}

export function linkables({ index, tree }: IndexedFiles): Linkable[] {
  const others = tree.entries.filter(({ kind, number }) => kind === 'attachment' || (kind === 'note' && number < 0));
  return [...index.notes(), ...others];
}

const resolvers = new WeakMap<object, { corpus: object; resolver: LinkResolver }>();

export function resolverOf(current: IndexedFiles): LinkResolver {
  const { index, tree } = current;
  // The tree gets a new list whenever a file comes or goes, and the index a new corpus whenever a note changes.
  let known = resolvers.get(tree.entries);
  if (known?.corpus !== index.corpus) {
    known = { corpus: index.corpus, resolver: new LinkResolver(linkables(current)) };
    resolvers.set(tree.entries, known);
  }
  return known.resolver;
}

const edgeLists = new WeakMap<LinkResolver, Edge[]>();

/** Every distinct link of every note. */
export function edgesOf(current: IndexedFiles): Edge[] {
  const resolver = resolverOf(current);
  let edges = edgeLists.get(resolver);
  if (!edges) {
    edges = current.index.links().flatMap(([number, links]) => {
      const from = current.index.catalog.path(number);
      return links.map(([target, kind, property, label]) => ({
        from,
        target,
        property: property || undefined,
        label,
        to: resolver.resolve({ target, kind }, from),
      }));
    });
    edgeLists.set(resolver, edges);
  }
  return edges;
}

/** The notes with a link, or any other mention of a file, that passes a test. A mention may turn out to be in code. */
export function notesMentioning({ index }: IndexedFiles, test: (link: LinkTarget, from: string) => boolean): string[] {
  const paths = [...index.links(), ...index.mentions()].flatMap(([number, links]) => {
    const from = index.catalog.path(number);
    return links.some(([target, kind]) => test({ target, kind }, from)) ? [from] : [];
  });
  return [...new Set(paths)];
}
