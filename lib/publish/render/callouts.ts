import type { Element, ElementContent } from 'hast';
import { element, isBlank, text } from './tree.ts';

const MARKER = /^\[!([\w-]+)(?:\|[^\]\n]*)?\]([-+]?)[ \t]*/;

/** Turns a quote that opens with `[!type]` into a callout, in place. */
export function makeCallout(quote: Element): void {
  const first = quote.children.find((child) => !isBlank(child));
  if (first?.type !== 'element' || first.tagName !== 'p') return;
  const [opening] = first.children;
  if (opening?.type !== 'text') return;
  const [marker, name = '', fold] = MARKER.exec(opening.value) ?? [];
  if (!marker) return;
  opening.value = opening.value.slice(marker.length);

  const type = name.toLowerCase();
  const line = takeFirstLine(first);
  const title = line.every(isBlank) ? [text(type.charAt(0).toUpperCase() + type.slice(1))] : line;
  const body = quote.children.filter((child) => child !== first || !first.children.every(isBlank));
  quote.tagName = fold ? 'details' : 'div';
  quote.properties = { ...quote.properties, className: ['callout'], dataCallout: type, open: fold === '+' };
  quote.children = [element(fold ? 'summary' : 'div', { className: ['callout-title'] }, title)];
  if (!body.every(isBlank)) quote.children.push(element('div', { className: ['callout-body'] }, body));
}

function takeFirstLine({ children }: Element): ElementContent[] {
  const at = children.findIndex((child) => child.type === 'text' && child.value.includes('\n'));
  const broken = children[at];
  if (broken?.type !== 'text') return children.splice(0);
  const lineEnd = broken.value.indexOf('\n');
  const line = [...children.splice(0, at), text(broken.value.slice(0, lineEnd))];
  broken.value = broken.value.slice(lineEnd + 1);
  return line;
}
