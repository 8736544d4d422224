import { counted } from '../../base/strings.ts';
import type { GraphResult } from './graph.ts';

/** A graph as lines of text, one for each node, entity or fact. */
export function graphLines({ nodes, edges, entities = [], facts = [] }: GraphResult): string[] {
  const nodeLines = nodes.map(({ path, links, distance }) => {
    const typed = edges.filter(({ from, type }) => from === path && type).map(({ to, type }) => `${type}: ${to}`);
    return `${'  '.repeat(distance ?? 0)}${[path, counted(links, 'link'), ...typed].join(' · ')}`;
  });
  return [
    ...nodeLines,
    ...entities.map(({ name, path, notes }) =>
      [name, `in ${counted(notes.length, 'note')}`, path].filter(Boolean).join(' · '),
    ),
    ...facts.map(({ subject, relation, object, path }) => `${subject} — ${relation} — ${object} (${path})`),
  ];
}

export function graphAsMermaid({ nodes, edges, entities = [], facts = [] }: GraphResult): string {
  const ids = new Map<string, string>();
  const lines = ['graph LR'];
  // Every mark that could be Mermaid or HTML is written as an entity.
  const label = (text: string): string =>
    `"${text.replace(/[^\p{L}\p{N} .,'/_-]/gu, (mark) => `#${mark.codePointAt(0)};`)}"`;
  const idOf = (key: string, title: string = key): string => {
    if (!ids.has(key)) lines.push(`  n${ids.size}[${label(title)}]`);
    return ids.get(key) ?? (ids.set(key, `n${ids.size}`).get(key) as string);
  };
  const connect = (from: string, to: string, type?: string): void => {
    const line = `  ${idOf(from)} -->${type ? `|${label(type)}|` : ''} ${idOf(to)}`;
    lines.push(line);
  };
  for (const { path, title } of nodes) idOf(path, title);
  for (const { from, to, type } of edges) connect(from, to, type);
  for (const { name, notes } of entities) for (const path of notes.slice(0, 5)) connect(path, name, 'mentions');
  for (const { subject, relation, object } of facts) connect(subject, object, relation);
  return lines.join('\n');
}
