import { createRequire } from 'node:module';
import { oneLine } from '../../../base/strings.ts';
import { declaredCharset, decodeDeclared } from './charset.ts';
import type { Converted } from './document.ts';
import { markdownOfHtml } from './markdown.ts';

const load = createRequire(import.meta.url);
const { parseHTML }: { parseHTML(html: string): { document: Document } } = load('linkedom');
const parse: typeof import('rehype-parse') = load('rehype-parse');
const stringify: typeof import('rehype-stringify') = load('rehype-stringify');
const { unified }: typeof import('unified') = load('unified');

// linkedom does not supply the tags that HTML lets a page leave out, so a full parser goes first.
const repairer = unified().use(parse.default).use(stringify.default);

const NEVER_CONTENT =
  'script, style, noscript, template, svg, iframe, dialog, nav, select, [hidden], [aria-hidden=true], ' +
  '[role=navigation], [role=search], [role=banner], [role=contentinfo], a.headerlink, a.hash-link';
const AROUND_CONTENT =
  'header, footer, aside, #nav, .nav, .navbar, #menu, .menu, #sidebar, .sidebar, #footer, .footer, .breadcrumbs';
/** Below this, Readability has too little to judge by, and drops headings and lists. */
const LONG_PAGE = 2000;

/** A page's main content. With `url`, its links become absolute. */
export function convertHtml(bytes: Buffer, name: string, from: { url?: string; charset?: string } = {}): Converted {
  const text = decodeDeclared(bytes, name, from.charset ?? declaredCharset(bytes));
  const { document } = parseHTML(String(repairer.processSync(text)));
  const pageTitle = textIn(document.querySelector('head title'));
  for (const element of document.querySelectorAll(NEVER_CONTENT)) element.remove();
  for (const button of document.querySelectorAll('button'))
    if (!button.closest('h1, h2, h3, h4, h5, h6')) button.remove();
  const base = document.querySelector('base[href]')?.getAttribute('href') ?? '';
  settleLinks(document, absolute(base, from.url) ?? from.url);
  const content = mainContent(document);
  const body = markdownOfHtml(content.innerHTML);
  return {
    title: textIn(content.querySelector('h1')) || pageTitle,
    body,
    notice: body.includes('\ufffd') ? 'Some characters are unreadable. Correct them and save it as UTF-8.' : undefined,
  };
}

function textIn(element: Element | null): string {
  return oneLine(element?.textContent ?? '');
}

function absolute(address: string, base?: string): string | undefined {
  return URL.canParse(address, base) ? new URL(address, base).href : undefined;
}

function settleLinks(document: Document, base?: string): void {
  for (const element of document.querySelectorAll('a, img')) {
    const attribute = element.localName === 'a' ? 'href' : 'src';
    const address = element.getAttribute(attribute)?.trim() ?? '';
    if (/^(?:$|#|data:|javascript:|vbscript:)/i.test(address))
      element.replaceWith(element.getAttribute('alt') ?? '', ...element.childNodes);
    else if (base) element.setAttribute(attribute, absolute(address, base) ?? address);
  }
}

/** What the page marks as its content, else what is left without its frame. */
function mainContent(document: Document): Element {
  const main = document.querySelector('main, [role=main]');
  const scope = main && textIn(main) ? main : document.body;
  const [article, ...others] = scope.querySelectorAll('article');
  if (article && others.length === 0 && (article.querySelector('h1') || isMostOf(article, scope))) return article;
  if (scope === main) return scope;
  for (const element of scope.querySelectorAll(AROUND_CONTENT)) {
    const isContent = element.querySelector('h1') || element.closest('article, section, pre');
    if (!isContent) element.remove();
  }
  return (textIn(scope).length > LONG_PAGE && readablePart(document)) || scope;
}

function isMostOf(part: Element, whole: Element): boolean {
  return textIn(part).length > textIn(whole).length * 0.8;
}

/** Readability's choice, unless it loses structure. It turns the `h1` into an `h2` or drops it, so that is put back. */
function readablePart(document: Document): Element | undefined {
  const { Readability }: typeof import('@mozilla/readability') = load('@mozilla/readability');
  const copy = parseHTML(document.documentElement.outerHTML).document;
  const title = copy.querySelector('h1');
  title?.remove();
  const serializer = (node: Node): Element => node as Element;
  const content = new Readability(copy, { keepClasses: true, serializer }).parse()?.content;
  const structures = (root: Element): number => root.querySelectorAll('h2, h3, pre, th').length;
  if (!content || structures(content) < structures(document.body) * 0.8) return undefined;
  if (title) content.prepend(title);
  return content;
}
