import type { Node, ParseError } from 'jsonc-parser';
import { SheafError } from '../../../base/errors.ts';
import { lineAt } from '../../../base/strings.ts';
import { jsonc } from './parsers.ts';

export type JsonPath = (string | number)[];

const endOf = (node: Node): number => node.offset + node.length;

/**
 * JSON with comments, edited by splices that undo each other exactly. jsonc-parser's own `modify` reformats the
 * neighbours of an edit and drops their comments.
 */
export class JsonDocument {
  text: string;
  private readonly file: string;
  /** How each empty object or list was written before it got an item, by its path. */
  private readonly empties: Record<string, string>;
  private root: Node;

  constructor(text: string, file: string, empties: Record<string, string> = {}) {
    this.file = file;
    this.empties = empties;
    this.text = jsonc().stripComments(text).trim() ? text : `${text}${/[^\n]$/.test(text) ? '\n' : ''}{}\n`;
    this.root = this.parse();
  }

  get(path: JsonPath): unknown {
    const node = this.find(path);
    // The parser's objects have no prototype, which would make them unequal to ours.
    return node && JSON.parse(JSON.stringify(jsonc().getNodeValue(node)));
  }

  /** Replaces or adds a value, with the objects and lists that lead to it. An index past the end appends. */
  set(path: JsonPath, value: unknown): void {
    const node = this.find(path);
    if (node) {
      if (JSON.stringify(jsonc().getNodeValue(node)) !== JSON.stringify(value))
        this.splice(node.offset, endOf(node), this.format(value, this.indentAt(node.offset)));
      return;
    }
    const [above, key] = [path.slice(0, -1), path.at(-1) ?? ''];
    const parent = this.find(above);
    const type = typeof key === 'number' ? 'array' : 'object';
    if (!parent) this.set(above, type === 'array' ? [value] : { [key]: value });
    else if (parent.type === type)
      this.append(parent, above, type === 'array' ? '' : `${JSON.stringify(key)}: `, value);
    else throw this.invalid(`has something other than an ${type} at ${above.join('.') || 'its top'}`);
  }

  /** Replaces a list that is written on one line with another such. Tells whether there was one. */
  setInlineList(path: JsonPath, items: unknown[]): boolean {
    const node = this.find(path);
    if (node?.type !== 'array' || this.text.slice(node.offset, endOf(node)).includes('\n')) return false;
    this.splice(node.offset, endOf(node), `[${items.map((item) => JSON.stringify(item)).join(', ')}]`);
    return true;
  }

  /** Removes a value, and the objects and lists that were only there for it. */
  remove(path: JsonPath): void {
    const node = this.find(path);
    const above = path.slice(0, -1);
    const parent = this.find(above);
    if (!node || !parent?.children) return;
    const item = node.parent?.type === 'property' ? node.parent : node;
    const previous = parent.children[parent.children.indexOf(item) - 1];
    const comma = this.commaAfter(item) ?? (previous && this.commaAfter(previous));
    const gap = this.text.slice(0, item.offset).trimEnd().length;
    // The line break that ends a comment has to stay, unless another follows.
    const endsComment =
      /\/\/[^\n]*$/.test(this.text.slice(0, gap)) && !/^,?[ \t]*\n/.test(this.text.slice(endOf(item)));
    const cuts: [number, number][] = [[endsComment ? item.offset : gap, endOf(item)]];
    if (comma !== undefined) cuts.push([comma, comma + 1]);
    for (const [from, to] of cuts.sort((a, b) => b[0] - a[0]))
      this.text = this.text.slice(0, from) + this.text.slice(to);
    this.root = this.parse();
    const left = this.find(above);
    if (!left || this.text.slice(left.offset + 1, endOf(left) - 1).trim()) return;
    const earlier = this.empties[JSON.stringify(above)];
    if (earlier === undefined && above.length > 0) this.remove(above);
    else this.splice(left.offset, endOf(left), earlier ?? '{}');
  }

  private append(parent: Node, path: JsonPath, label: string, value: unknown): void {
    const last = parent.children?.at(-1);
    const close = endOf(parent) - 1;
    const at = this.text.slice(0, close).trimEnd().length;
    const outer = this.indentAt(parent.offset);
    const isOnOwnLine = last && this.text.slice(parent.offset, last.offset).includes('\n');
    const indent = isOnOwnLine ? this.indentAt(last.offset) : outer + this.unit();
    const isInline = last && !this.text.slice(parent.offset, close).includes('\n');
    const item = isInline ? ` ${label}${JSON.stringify(value)}` : `\n${indent}${label}${this.format(value, indent)}`;
    if (at === parent.offset + 1) {
      this.empties[JSON.stringify(path)] = this.text.slice(parent.offset, close + 1);
      this.splice(at, close, `${item}\n${outer}`);
    } else if (!last) this.splice(at, at, item);
    else if (this.commaAfter(last) !== undefined) this.splice(at, at, `${item},`);
    else this.splice(endOf(last), at, `,${this.text.slice(endOf(last), at)}${item}`);
  }

  private commaAfter(node: Node): number | undefined {
    const match = /^(?:\s|\/\/[^\n]*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*,/.exec(this.text.slice(endOf(node)));
    return match ? endOf(node) + match[0].length - 1 : undefined;
  }

  /** Of a repeated key the last counts, as it does for the agents. */
  private find(path: JsonPath): Node | undefined {
    return path.reduce<Node | undefined>((node, key) => {
      if (typeof key === 'number') return node?.type === 'array' ? node.children?.[key] : undefined;
      if (node?.type !== 'object') return undefined;
      return node.children?.findLast((property) => property.children?.[0]?.value === key)?.children?.[1];
    }, this.root);
  }

  private unit(): string {
    return /^[ \t]+(?=")/m.exec(this.text)?.[0] ?? '  ';
  }

  private indentAt(offset: number): string {
    return /^[ \t]*/.exec(this.text.slice(this.text.lastIndexOf('\n', offset) + 1, offset))?.[0] ?? '';
  }

  private format(value: unknown, indent: string): string {
    return JSON.stringify(value, null, this.unit()).replaceAll('\n', `\n${indent}`);
  }

  private splice(from: number, to: number, text: string): void {
    this.text = this.text.slice(0, from) + text + this.text.slice(to);
    this.root = this.parse();
  }

  private parse(): Node {
    const errors: ParseError[] = [];
    const root = jsonc().parseTree(this.text, errors, { allowTrailingComma: true });
    const [error] = errors;
    if (root && !error) return root;
    const detail = error
      ? ` (line ${lineAt(this.text, error.offset)}: ${jsonc().printParseErrorCode(error.error)})`
      : '';
    throw this.invalid(`does not parse as JSON${detail}`);
  }

  private invalid(cause: string): SheafError {
    return new SheafError('invalid', `${this.file} ${cause}.`, 'Mend it, then run the command again.');
  }
}
