import { attempt } from '../../base/attempt.ts';
import type { LinkTarget } from '../links/resolver.ts';

// The addresses by which apps, site generators and a published site name a note. Sheaf follows none of them as a link,
// but each gives a name away.

/** Hugo's `{{< ref "a.md" >}}` and `relref`. */
const HUGO_TAG = /\{\{[<%]\s*(?:rel)?ref\s[^{}\n]{1,999}[>%]\}\}/.source;
/** Jekyll's `{% link a.md %}` and `post_url`. */
const JEKYLL_TAG = /\{%-?\s*(?:link|post_url)\s[^{}\n]{1,999}%\}/.source;
export const GENERATOR_TAG = `${HUGO_TAG}|${JEKYLL_TAG}`;

const WHOLE_TAG = new RegExp(`^(?:${GENERATOR_TAG})$`, 'i');
const TAG_ARGUMENT = /^\W+\w+\s+(?:path=)?(.*?)\s*-?[>%]\}+$/;
const QUOTED = /^(["'`])(.*?)\1/;
const PAGE_ENDING = /\.html?$/i;
const WEB_SCHEME = /^(?:https?:)?\/\//i;

const decoded = (text: string): string => attempt(() => decodeURIComponent(text)) ?? text;
const withoutQuery = (address: string): string => address.replace(/[?#].*/s, '');
const asPath = (target: string): LinkTarget => ({ target, kind: 'markdown' });

/** What an `obsidian://` address opens. Of an absolute path only the end can be told, so its file name stands for it. */
function obsidianTargets(address: string): LinkTarget[] {
  const [place = '', query = ''] = address
    .replaceAll('&amp;', '&')
    .replace(/^obsidian:\/\//i, '')
    .split('?');
  const fields = new URLSearchParams(query.replaceAll('+', '%2B'));
  const path = decoded(place);
  const absolute = fields.get('path') ?? (path.startsWith('/') ? path : undefined);
  const named = fields.get('file') ?? fields.get('filepath') ?? /^vault\/[^/]+\/(.+)/.exec(path)?.[1];
  const target = (named ?? absolute?.split(/[\\/]/).at(-1))?.split('#')[0];
  return target ? [{ target, kind: 'wiki' }] : [];
}

/** The vault lies elsewhere on each machine, so any folder of an absolute path may be its root. */
function fileTargets(address: string): LinkTarget[] {
  const [, ...parts] = decoded(withoutQuery(address)).split(/[\\/]+/);
  return parts.map((_, at) => asPath(`/${parts.slice(at).join('/')}`));
}

/** A generator's root is often a folder of the vault, so its paths may start anywhere. */
function tagTargets(tag: string): LinkTarget[] {
  const argument = TAG_ARGUMENT.exec(tag)?.[1] ?? '';
  return [asPath(withoutQuery(QUOTED.exec(argument)?.[2] ?? argument).replace(/^\/+/, ''))];
}

/** The notes that a page may have been made from. */
function sourcesOf(page: string): string[] {
  const stem = page.replace(PAGE_ENDING, '');
  return stem === page ? [page] : [...new Set([stem, stem.replace(/(?<=.)\/index$/, '')])];
}

/** Where the addresses of a site start, without the scheme: `example.com/docs/`. */
export function prefixOf(site: string): string {
  return `${site.replace(WEB_SCHEME, '').replace(/\/+$/, '')}/`;
}

/** The rest of an address that starts with the prefix, as a path from the vault's root. */
function below(prefix: string, address: string): string[] {
  return address.toLowerCase().startsWith(prefix.toLowerCase()) ? [address.slice(prefix.length - 1)] : [];
}

/** What else a link's decoded path may mean: the note behind a page, or behind Zola's `@/a.md`. */
export function otherReadings(path: string, sites: string[]): LinkTarget[] {
  const plain = withoutQuery(path).replace(/^@\//, '');
  const inSites = sites.flatMap((site) => below(decoded(prefixOf(site)).replace(/^[^/]*/, ''), plain));
  const readings = new Set([plain, ...inSites].flatMap(sourcesOf));
  return [...readings].filter((reading) => reading !== path).map(asPath);
}

/** The files that an address with a scheme, or a generator's tag, may name. `sites` are where the vault is published. */
export function foreignTargets(address: string, sites: string[]): LinkTarget[] {
  if (WHOLE_TAG.test(address)) return tagTargets(address);
  if (/^obsidian:/i.test(address)) return obsidianTargets(address);
  if (/^file:/i.test(address)) return fileTargets(address);
  const place = decoded(withoutQuery(address));
  if (!WEB_SCHEME.test(place)) return below('sheaf://notes/', place).map(asPath);
  const pages = sites.flatMap((site) => below(decoded(prefixOf(site)), place.replace(WEB_SCHEME, '')));
  return pages.flatMap(sourcesOf).map(asPath);
}
