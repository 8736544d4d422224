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
import { foreignTargets, GENERATOR_TAG, otherReadings, prefixOf } from './addresses.ts';

/** Any way in which a text points at a file of the vault. */
export interface Mention extends Omit<Link, 'targetRange'> {
  /** Absent where no path is written that could be replaced, as in `[text][name]` or an `obsidian://` address. */
  targetRange?: Range;
}

/** The marks of the quotes and list items that a line stands in. */
const CONTAINERS = /(?:[ \t>]|[-+*][ \t]|\d{1,9}[.)][ \t])*/.source;
const DEFINED_NAME = /\[([^^[\]\n][^[\]\n]*)\]:\s{0,100}/.source;
const DEFINED_ADDRESS = `(${GENERATOR_TAG}|<[^<>\\n]*>|\\S+)`;
const TITLE_BELOW = /\n[ \t]*["'(].*/.source;
const DEFINITION = new RegExp(`^${CONTAINERS}${DEFINED_NAME}${DEFINED_ADDRESS}(.*)(?:${TITLE_BELOW})?`, 'dgm');
/** With anything else after its address, a definition is a sentence. */
const AFTER_ADDRESS = /^\s*(?:["'(]|$)/;
/** `[text][name]`, `[name][]` and `[name]`. */
const REFERENCE = /(!?)\[([^[\]]{1,999})\](?:\[([^[\]]{0,999})\]|(?![(:\]]))/g;
const HTML_TAG = /<([a-z]+)\s[^<>]{1,2000}>/gi;
const ADDRESS_ATTRIBUTE = /\s(?:href|src|data|poster)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))/dgi;
const REST_OF_ANCHOR = /((?:(?!<\/?a[\s>])[\s\S]){0,1000})<\/a\s*>/iy;
/** An anchor that is never closed still has a label. */
const OPEN_LABEL = /([^<\n]{0,1000})/y;
const SCHEME = /(?:obsidian|sheaf|file|https?):\/\//.source;
const REST_OF_ADDRESS = /(?:[^\s<>()"]|\([^\s<>()]*\))+/.source;
const FOREIGN_ADDRESS = new RegExp(`${GENERATOR_TAG}|<${SCHEME}[^<>\\n]+>|${SCHEME}${REST_OF_ADDRESS}`, 'gi');
/** Up to an address, which may follow a template's `{{ site.baseurl }}`. */
const START_OF_LINK = /(?<=((!?)\[([^[\]]{0,999})\]\(\s{0,100}(?:\{\{[^{}\n]{1,99}\}\}\/?)?))/y;
const REST_OF_LINK = /[^()\n]{0,999}\)/y;
/** It ends the sentence, and not the address in it. */
const LAST_PUNCTUATION = /[.,;:!?*_'`\]]{1,9}$/;

/** MDX's `import Part from './part.mdx'`. Only a relative path with an extension surely names a file. */
const IMPORT = /^import [^"'`;]{0,999}(["'])(\.\.?\/[^"'\n]{1,999}\.\w+)\1;?/dgm;

/** Properties whose plain values Sheaf reads as the names of notes. */
const NAMING_KEY = /^(?:supersedes|superseded_by|depends_on|conflict_of|keep|retire)$/i;

const rangeOf = ({ 0: written, index }: RegExpExecArray): Range => ({ start: index, end: index + written.length });

/** One mention for each file that the address may name. `at` is where the address stands, if it may be replaced there. */
function mentionOf(
  address: string,
  range: Range,
  label: string,
  embed: boolean,
  sites: string[],
  at?: number,
): Mention[] {
  const foreign = foreignTargets(address.replace(/^<|>$/g, ''), sites);
  if (foreign.length > 0) return foreign.map((target) => ({ ...range, ...target, anchor: '', label, embed }));
  const link = markdownLink(address.replace(/\?[^#>]*/, ''), at ?? 0, range, label, embed);
  return link
    ? withOtherReadings({ ...link, targetRange: at === undefined ? undefined : link.targetRange }, sites)
    : [];
}

function withOtherReadings(link: Mention, sites: string[]): Mention[] {
  const others = link.kind === 'markdown' ? otherReadings(link.target, sites) : [];
  return [link, ...others.map((target) => ({ ...link, ...target, targetRange: undefined }))];
}

function references(text: string, sites: string[]): Mention[] {
  const addresses = new Map<string, string>();
  const definitions = [...text.matchAll(DEFINITION)].flatMap((match) => {
    const [, name = '', address = '', rest = ''] = match;
    addresses.set(nameKey(oneLine(name)), address);
    const at = AFTER_ADDRESS.test(rest) ? match.indices?.[2]?.[0] : undefined;
    return mentionOf(address, rangeOf(match), '', false, sites, at);
  });
  if (definitions.length === 0) return [];
  const uses = [...text.matchAll(REFERENCE)].flatMap((match) => {
    const [, bang, label = '', name] = match;
    return mentionOf(addresses.get(nameKey(oneLine(name || label))) ?? '', rangeOf(match), label, bang === '!', sites);
  });
  return [...definitions, ...uses];
}

function htmlLinks(text: string, sites: string[]): Mention[] {
  return [...text.matchAll(HTML_TAG)].flatMap((match) => {
    const attributes = [...match[0].matchAll(ADDRESS_ATTRIBUTE)];
    if (attributes.length === 0) return [];
    const { start, end } = rangeOf(match);
    REST_OF_ANCHOR.lastIndex = end;
    OPEN_LABEL.lastIndex = end;
    const isAnchor = match[1]?.toLowerCase() === 'a';
    const [rest = '', label = ''] = (isAnchor && (REST_OF_ANCHOR.exec(text) ?? OPEN_LABEL.exec(text))) || [];
    return attributes.flatMap(({ indices }) => {
      const [from = 0, to = 0] = indices?.slice(1).find(Boolean) ?? [];
      const mentions = mentionOf(
        match[0].slice(from, to),
        { start, end: end + rest.length },
        label,
        false,
        sites,
        start + from,
      );
      return mentions.map((mention) => ({ ...mention, target: mention.target.replaceAll('&amp;', '&') }));
    });
  });
}

function imports(text: string): Mention[] {
  const found = [...text.matchAll(IMPORT)];
  const code = found.length > 0 ? new CodeFinder(text) : undefined;
  return found
    .filter(({ index }) => !code?.at(index))
    .flatMap((match) => markdownLink(match[2] ?? '', match.indices?.[2]?.[0] ?? 0, rangeOf(match), '', true) ?? []);
}

/** Addresses that the scanner takes to lead out of the vault, alone or in a link. */
function foreignLinks(text: string, sites: string[]): Mention[] {
  return [...text.matchAll(FOREIGN_ADDRESS)].flatMap((match) => {
    const { start, end } = rangeOf(match);
    START_OF_LINK.lastIndex = start;
    REST_OF_LINK.lastIndex = end;
    const [, opening, bang, label = ''] = START_OF_LINK.exec(text) ?? [];
    const [closing] = REST_OF_LINK.exec(text) ?? [];
    if (opening && closing)
      return mentionOf(
        match[0],
        { start: start - opening.length, end: end + closing.length },
        label,
        bang === '!',
        sites,
      );
    const address = match[0].replace(LAST_PUNCTUATION, '');
    return mentionOf(address, { start, end: start + address.length }, '', false, sites);
  });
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
function mentionsBeyond(links: Link[], text: string, prose: string, sites: string[]): Mention[] {
  const namesSite = (site: string): boolean => text.toLowerCase().includes(prefixOf(site).toLowerCase());
  const hasForeign = /(?:obsidian|sheaf|file):\/\/|\{\{[<%]|\{%/i.test(text) || sites.some(namesSite);
  const inAllProse = prose === text ? links : [...links, ...scanned(prose), ...linksInHidden(text)];
  const found = [
    ...inAllProse.flatMap((link) => withOtherReadings(link, sites)),
    ...(text.includes(']:') ? references(prose, sites) : []),
    ...(/\s(?:href|src|data|poster)\s*=/i.test(text) ? htmlLinks(text, sites) : []),
    ...imports(text),
    ...(hasForeign ? foreignLinks(text, sites) : []),
  ];
  const placeOf = ({ start, end, target, targetRange }: Mention): string =>
    `${start} ${end} ${targetRange?.start} ${target}`;
  const known = new Set(links.map(placeOf));
  return found.filter((mention) => !known.has(placeOf(mention)) && known.add(placeOf(mention)));
}

/**
 * Those in admonitions, comments and private spans too. `sites` are the addresses at which the vault is published.
 * `links` are the scanner's, if the caller has them already.
 */
export function mentionsIn(text: string, sites: string[] = [], links: Link[] = scanned(text)): Mention[] {
  if (!mayMention(text)) return [];
  return [...links, ...mentionsBeyond(links, text, asProse(text), sites)].filter(({ target }) => target !== '');
}

/** The mentions that should follow their file: those with a written path, outside ordinary code. */
export function liveLinksIn(text: string, links: Link[] = scanned(text)): Link[] {
  const prose = asProse(text);
  const code = new CodeFinder(prose);
  const isLive = (mention: Mention): mention is Link =>
    mention.targetRange !== undefined && code.at(mention.targetRange.start) === undefined;
  return [...links, ...mentionsBeyond(links, text, prose, []).filter(isLive)].filter(({ target }) => target !== '');
}

/** Whether a text could hold a mention. */
export function mayMention(text: string): boolean {
  return /\[|<\w|:\/\/|\{[{%]|^import /m.test(text);
}

/** The file that a property's whole value names without a link, as in `supersedes: Old plan`. */
export function bareTarget(key: string, text: string): LinkTarget | undefined {
  return NAMING_KEY.test(key) || isNotePath(text) ? { target: text, kind: 'wiki' } : undefined;
}

/** All that a note points at, in its body and its properties. */
export function targetsOf(
  note: { body: string; properties: Properties; outline: Outline },
  sites?: string[],
): LinkTarget[] {
  const inProperties = Object.entries(note.properties).flatMap(([key, value]) =>
    [key, ...textsOf(value)].flatMap((text) => [bareTarget(key, text) ?? [], mentionsIn(text, sites)].flat()),
  );
  return [...mentionsIn(note.body, sites, note.outline.links), ...inProperties].map(({ target, kind }) => ({
    target,
    kind,
  }));
}
