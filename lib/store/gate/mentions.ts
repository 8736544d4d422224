import { attempt } from '../../base/attempt.ts';
import { nameKey } from '../../base/fold.ts';
import { oneLine } from '../../base/strings.ts';
import type { LinkTarget } from '../links/resolver.ts';
import type { Properties } from '../note/frontmatter/yaml-values.ts';
import { type Link, markdownLink } from '../note/markdown/links.ts';
import type { Outline } from '../note/markdown/scan.ts';
import { scanMarkdown } from '../note/markdown/scan.ts';
import { isNotePath } from '../note/paths.ts';
import { textsOf } from '../note/properties.ts';
import type { Range } from '../note/ranges.ts';

/** Any way in which a text points at a file of the vault. */
export type Mention = Pick<Link, keyof Range | keyof LinkTarget | 'anchor' | 'label' | 'embed'>;

const DEFINITION = /^[ \t>]*\[([^^[\]\n][^[\]\n]*)\]:\s{0,100}(<[^<>\n]*>|\S+).*(?:\n[ \t]*["'(].*)?/gm;
/** `[text][name]`, `[name][]` and `[name]`. */
const REFERENCE = /(!?)\[([^[\]]{1,999})\](?:\[([^[\]]{0,999})\]|(?![(:\]]))/g;
const HTML_TAG = /<([a-z]+)\s[^<>]{1,2000}>/gi;
const ADDRESS_ATTRIBUTE = /\s(?:href|src|data|poster)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))/i;
const REST_OF_ANCHOR = /((?:(?!<\/?a[\s>])[\s\S]){0,1000})<\/a\s*>/iy;
const APP_ADDRESS = /obsidian:\/\/(?:[^\s<>()"]|\([^\s<>()]*\))+/i.source;
const APP_LINK = new RegExp(
  `(?:\\[([^[\\]]{0,999})\\]\\(\\s*)(?:<(obsidian://[^<>\\n]+)>|(${APP_ADDRESS}))[^()\\n]{0,999}\\)|<?(${APP_ADDRESS})>?`,
  'gi',
);

/** Properties whose plain values Sheaf reads as the names of notes. */
const NAMING_KEY = /^(?:supersedes|superseded_by|depends_on|conflict_of|keep|retire)$/i;

const rangeOf = ({ 0: written, index }: RegExpExecArray): Range => ({ start: index, end: index + written.length });

/** What an `obsidian://` address opens. Of an absolute path only the end can be told, so its file name stands for it. */
function appTarget(address: string): string | undefined {
  const [place = '', query = ''] = address
    .replaceAll('&amp;', '&')
    .replace(/^obsidian:\/\//i, '')
    .split('?');
  const fields = new URLSearchParams(query.replaceAll('+', '%2B'));
  const decoded = attempt(() => decodeURIComponent(place)) ?? place;
  const absolute = fields.get('path') ?? (decoded.startsWith('/') ? decoded : undefined);
  const named = fields.get('file') ?? fields.get('filepath') ?? /^vault\/[^/]+\/(.+)/.exec(decoded)?.[1];
  return (named ?? absolute?.split(/[\\/]/).at(-1))?.split('#')[0];
}

function mentionOf(address: string, range: Range, label: string, embed: boolean): Mention[] {
  const target = /^<?obsidian:/i.test(address) ? appTarget(address.replace(/^<|>$/g, '')) : undefined;
  if (target) return [{ ...range, target, kind: 'wiki', anchor: '', label, embed }];
  const link = markdownLink(address.replace(/\?[^#>]*/, ''), range.start, range, label, embed);
  return link ? [link] : [];
}

function references(text: string): Mention[] {
  const addresses = new Map<string, string>();
  const definitions = [...text.matchAll(DEFINITION)].flatMap((match) => {
    const [, name = '', address = ''] = match;
    addresses.set(nameKey(oneLine(name)), address);
    return mentionOf(address, rangeOf(match), '', false);
  });
  if (definitions.length === 0) return [];
  const uses = [...text.matchAll(REFERENCE)].flatMap((match) => {
    const [, bang, label = '', name] = match;
    return mentionOf(addresses.get(nameKey(oneLine(name || label))) ?? '', rangeOf(match), label, bang === '!');
  });
  return [...definitions, ...uses];
}

function htmlLinks(text: string): Mention[] {
  return [...text.matchAll(HTML_TAG)].flatMap((match) => {
    const address = ADDRESS_ATTRIBUTE.exec(match[0])?.slice(1).find(Boolean);
    if (!address) return [];
    const { start, end } = rangeOf(match);
    REST_OF_ANCHOR.lastIndex = end;
    const [rest = '', label = ''] = (match[1]?.toLowerCase() === 'a' && REST_OF_ANCHOR.exec(text)) || [];
    return mentionOf(address, { start, end: end + rest.length }, label, false);
  });
}

function appLinks(text: string): Mention[] {
  return [...text.matchAll(APP_LINK)].flatMap((match) =>
    mentionOf(match.slice(2).find(Boolean) ?? '', rangeOf(match), match[1] ?? '', false),
  );
}

/** `links` are the scanner's, if the caller has them already. */
export function mentionsIn(
  text: string,
  links: Link[] = text.includes('[') ? scanMarkdown(text).links : [],
): Mention[] {
  return [
    ...links,
    ...(text.includes(']:') ? references(text) : []),
    ...(/\s(?:href|src|data|poster)\s*=/i.test(text) ? htmlLinks(text) : []),
    ...(/obsidian:\/\//i.test(text) ? appLinks(text) : []),
  ].filter(({ target }) => target !== '');
}

/** Whether a text could hold a mention. */
export function mayMention(text: string): boolean {
  return /\[|<\w|obsidian:/i.test(text);
}

/** The file that a property's whole value names without a link, as in `supersedes: Old plan`. */
export function bareTarget(key: string, text: string): LinkTarget | undefined {
  return NAMING_KEY.test(key) || isNotePath(text) ? { target: text, kind: 'wiki' } : undefined;
}

/** All that a note points at, in its body and its properties. */
export function targetsOf(note: { body: string; properties: Properties; outline: Outline }): LinkTarget[] {
  const inProperties = Object.entries(note.properties).flatMap(([key, value]) =>
    [key, ...textsOf(value)].flatMap((text) => [bareTarget(key, text) ?? [], mentionsIn(text)].flat()),
  );
  return [...mentionsIn(note.body, note.outline.links), ...inProperties].map(({ target, kind }) => ({ target, kind }));
}
