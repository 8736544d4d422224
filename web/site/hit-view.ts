import type { WebHit } from '../search/index.ts';

function textElement(tagName: string, text: string): HTMLElement {
  return Object.assign(document.createElement(tagName), { textContent: text });
}

/** Built from text nodes, so that nothing in a note is read as HTML. */
export function hitView({ url, title, heading, snippet, highlights }: WebHit, at: number): HTMLAnchorElement {
  const name = textElement('strong', title);
  if (heading && heading !== title) name.append(textElement('small', ` › ${heading}`));
  const excerpt = document.createElement('span');
  let done = 0;
  for (const [start, end] of highlights) {
    excerpt.append(snippet.slice(done, start), textElement('mark', snippet.slice(start, end)));
    done = end;
  }
  excerpt.append(snippet.slice(done));
  const link = Object.assign(document.createElement('a'), { href: url, id: `site:hit-${at}`, tabIndex: -1 });
  link.setAttribute('role', 'option');
  link.append(name, excerpt);
  return link;
}
