import { attempt } from '../../base/attempt.ts';
import { nameKey } from '../../base/fold.ts';
import { oneLine } from '../../base/strings.ts';
import { asProse } from '../links/as-prose.ts';
import type { LinkTarget } from '../links/resolver.ts';
import type { Properties } from '../note/frontmatter/yaml-values.ts';
import { CodeFinder } from '../note/markdown/code.ts';
import { type Link, markdownLink, wikilinksIn } from '../note/markdown/links.ts';
import type { Outline } from '../note/markdown/scan.ts';
import { scanMarkdown } from '../note/markdown/scan.ts';
import { hiddenRanges } from '../note/markdown/without-hidden.ts';
import { isNotePath } from '../note/paths.ts';
import { textsOf } from '../note/properties.ts';
import type { Range } from '../note/ranges.ts';

/** Any way in which a text points at a file of the vault. */
export interface Mention extends Omit<Link, 'targetRange'> {
  /** Absent where no path is written that could be replaced, as in `[text][name]` or an `obsidian://` address. */
  targetRange?: Range;
}

const DEFINED_NAME = /^[ \t>]*\[([^^[\]\n][^[\]\n]*)\]:/.source;
const DEFINED_ADDRESS = /\s{0,100}(<[^<>\n]*>|\S+)/.source;
const TITLE_BELOW = /\n[ \t]*["'(].*/.source;
const DEFINITION = new RegExp(`${DEFINED_NAME}${DEFINED_ADDRESS}(.*)(?:${TITLE_BELOW})?`, 'dgm');
/** With anything else after its address, a definition is a sentence. */
const AFTER_ADDRESS = /^\s*(?:["'(]|$)/;
/** `[text][name]`, `[name][]` and `[name]`. */
const REFERENCE = /(!?)\[([^[\]]{1,999})\](?:\[([^[\]]{0,999})\]|(?![(:\]]))/g;
const HTML_TAG = /<([a-z]+)\s[^<>]{1,2000}>/gi;
const ADDRESS_ATTRIBUTE = /\s(?:href|src|data|poster)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))/dgi;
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

/** `at` is where the address stands, if it may be replaced there. */
function mentionOf(address: string, range: Range, label: string, embed: boolean, at?: number): Mention[] {
  const target = /^<?obsidian:/i.test(address) ? appTarget(address.replace(/^<|>$/g, '')) : undefined;
  if (target) return [{ ...range, target, kind: 'wiki', anchor: '', label, embed }];
  const link = markdownLink(address.replace(/\?[^#>]*/, ''), at ?? 0, range, label, embed);
  return link ? [{ ...link, targetRange: at === undefined ? undefined : link.targetRange }] : [];
}

function references(text: string): Mention[] {
  const addresses = new Map<string, string>();
  const definitions = [...text.matchAll(DEFINITION)].flatMap((match) => {
    const [, name = '', address = '', rest = ''] = match;
    addresses.set(nameKey(oneLine(name)), address);
    const at = AFTER_ADDRESS.test(rest) ? match.indices?.[2]?.[0] : undefined;
    return mentionOf(address, rangeOf(match), '', false, at);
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
    const attributes = [...match[0].matchAll(ADDRESS_ATTRIBUTE)];
    if (attributes.length === 0) return [];
    const { start, end } = rangeOf(match);
    REST_OF_ANCHOR.lastIndex = end;
    const [rest = '', label = ''] = (match[1]?.toLowerCase() === 'a' && REST_OF_ANCHOR.exec(text)) || [];
    return attributes.flatMap(({ indices }) => {
      const [from = 0, to = 0] = indices?.slice(1).find(Boolean) ?? [];
      const mentions = mentionOf(
        match[0].slice(from, to),
        { start, end: end + rest.length },
        label,
        false,
        start + from,
      );
      return mentions.map((mention) => ({ ...mention, target: mention.target.replaceAll('&amp;', '&') }));
    });
  });
}

function appLinks(text: string): Mention[] {
  return [...text.matchAll(APP_LINK)].flatMap((match) =>
    mentionOf(match.slice(2).find(Boolean) ?? '', rangeOf(match), match[1] ?? '', false),
  );
}

function scanned(text: string): Link[] {
  return text.includes('[') ? scanMarkdown(text).links : [];
}

/** A stray backtick in one comment must not cover the links of the next, so each is also read alone. */
function linksInHidden(text: string): Link[] {
  return hiddenRanges(text).flatMap(({ start, end }) => {
    const inner = text.slice(start + 2, end);
    const shifted = (range: Range): Range => ({ start: range.start + start + 2, end: range.end + start + 2 });
    return [...wikilinksIn(inner), ...scanned(inner)].map((link) => ({
      ...link,
      ...shifted(link),
      targetRange: shifted(link.targetRange),
    }));
  });
}

/** What the scanner passes over. To miss nothing, it takes some forms in code too. */
function mentionsBeyond(links: Link[], text: string, prose: string): Mention[] {
  const found = [
    ...(prose === text ? [] : [...scanned(prose), ...linksInHidden(text)]),
    ...(text.includes(']:') ? references(prose) : []),
    ...(/\s(?:href|src|data|poster)\s*=/i.test(text) ? htmlLinks(text) : []),
    ...(/obsidian:\/\//i.test(text) ? appLinks(text) : []),
  ];
  if (found.length === 0) return [];
  const placeOf = ({ start, end, targetRange }: Mention): string => `${start} ${end} ${targetRange?.start}`;
  const known = new Set(links.map(placeOf));
  return found.filter((mention) => !known.has(placeOf(mention)) && known.add(placeOf(mention)));
}

/** Those in admonitions, comments and private spans too. `links` are the scanner's, if the caller has them already. */
export function mentionsIn(text: string, links: Link[] = scanned(text)): Mention[] {
  if (!mayMention(text)) return [];
  return [...links, ...mentionsBeyond(links, text, asProse(text))].filter(({ target }) => target !== '');
}

/** The mentions that should follow their file: those with a written path, outside ordinary code. */
export function liveLinksIn(text: string, links: Link[] = scanned(text)): Link[] {
  const prose = asProse(text);
  const code = new CodeFinder(prose);
  const isLive = (mention: Mention): mention is Link =>
    mention.targetRange !== undefined && code.at(mention.targetRange.start) === undefined;
  return [...links, ...mentionsBeyond(links, text, prose).filter(isLive)].filter(({ target }) => target !== '');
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
