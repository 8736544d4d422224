import type { Element, ElementContent, Nodes, Properties, Root, Text } from 'hast';

export type Parent = Root | Element;

export function element(tagName: string, properties: Properties, children: ElementContent[] = []): Element {
  return { type: 'element', tagName, properties, children };
}

export function text(value: string): Text {
  return { type: 'text', value };
}

export function isElement(node: Nodes | undefined, ...tagNames: string[]): node is Element & { tagName: string } {
  return node?.type === 'element' && (tagNames.length === 0 || tagNames.includes(node.tagName));
}

export function isBlank(node: Nodes): boolean {
  return node.type === 'text' && node.value.trim() === '';
}

export function textIn(node: Nodes): string {
  if (node.type === 'text') return node.value;
  return 'children' in node ? node.children.map(textIn).join('') : '';
}

/** Every element below `parent`, in document order. */
export function elementsIn(parent: Parent, found: Element[] = []): Element[] {
  for (const child of parent.children) {
    if (child.type !== 'element') continue;
    found.push(child);
    elementsIn(child, found);
  }
  return found;
}

export function depthOf(node: Nodes): number | undefined {
  return node.type === 'element' && /^h[1-6]$/.test(node.tagName) ? Number(node.tagName[1]) : undefined;
}

/** Splits text at the one group of `pattern`, and turns what the group matched into a node. */
export function splitText(value: string, pattern: RegExp, make: (match: string) => ElementContent): ElementContent[] {
  return value.split(pattern).flatMap((part, at) => {
    if (at % 2 === 1) return [make(part)];
    return part === '' ? [] : [text(part)];
  });
}
