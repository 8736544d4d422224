import { readFileSync } from 'node:fs';
import { nameKey } from '../../../base/fold.ts';
import { oneLine } from '../../../base/strings.ts';
import { decode } from '../../../store/note/encoding.ts';
import { frontmatterSchema } from '../../../store/note/frontmatter/schema.ts';
import { freePath, safeName, withoutExtension } from '../../../store/note/paths.ts';
import { textsOf } from '../../../store/note/properties.ts';
import { stripSecretsDeep } from '../../../store/secrets/strip.ts';
import type { Finding, ReadContext, SourceReader } from '../reader.ts';
import { sourceOf } from '../sources.ts';

interface Entity {
  path: string;
  kind?: string;
  observations: string[];
  links: Map<string, Set<string>>;
}

const OWN_KEYS = /^(?:source_|conflict_)|^(?:entity_type|superseded_by|changed_by|flagged|publish|draft)$/;

/** The JSON Lines file of the MCP reference memory server, which rewrites it whole and so keeps it small. */
export const reader: SourceReader = {
  async *read(location: string, { harmless }: ReadContext): AsyncIterable<Finding> {
    const source = sourceOf(location);
    const graph = new Graph();
    const lines = decode(readFileSync(location), location).text.split('\n');
    for (const [index, line] of lines.entries()) {
      if (line.trim() === '' || graph.add(recordOf(line, harmless))) continue;
      yield { skipped: `${source}:${index + 1}`, reason: 'It is not an entity or a relation in JSON. Mend the line.' };
    }
    for (const [name, { path, kind, observations, links }] of graph.entities) {
      const relations = Object.fromEntries([...links].map(([key, targets]) => [key, [...targets]]));
      const body = observations.map((observation) => `- ${oneLine(observation)}\n`).join('');
      const properties = { type: 'entity', entity_type: kind, ...relations };
      yield { item: { source: `${source}#${encodeURIComponent(name)}`, title: name, path, body, properties } };
    }
  },
};

function recordOf(line: string, harmless?: ReadonlySet<string>): Record<string, unknown> {
  try {
    // Names become paths and links, in which a credential would no longer be recognised.
    return stripSecretsDeep(JSON.parse(line) ?? {}, undefined, harmless);
  } catch {
    return {};
  }
}

/** `works at` becomes `works_at`. A relation must not set a key that Sheaf acts on, such as `status`. */
function keyOf(relation: string): string {
  const words = relation.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ').match(/[\p{L}\p{N}]+/gu) ?? ['related'];
  const key = words.join('_').toLowerCase();
  return key in frontmatterSchema.shape || OWN_KEYS.test(key) ? `relation_${key}` : key;
}

class Graph {
  readonly entities = new Map<string, Entity>();
  private readonly paths = new Set<string>();

  /** Whether the record was understood. */
  add({ name, entityType, observations, from, to, relationType }: Record<string, unknown>): boolean {
    if (typeof name === 'string') {
      const entity = this.named(name);
      if (typeof entityType === 'string') entity.kind = entityType;
      entity.observations.push(...textsOf(observations));
      return true;
    }
    if (typeof from !== 'string' || typeof to !== 'string' || typeof relationType !== 'string') return false;
    const { links } = this.named(from);
    const key = keyOf(relationType);
    const targets = links.get(key) ?? new Set<string>();
    links.set(key, targets.add(`[[${withoutExtension(this.named(to).path)}]]`));
    return true;
  }

  /** The server allows a relation to an entity that it never declared. */
  private named(name: string): Entity {
    const known = this.entities.get(name);
    if (known) return known;
    const path = freePath(`${safeName(name)}.md`, (other) => this.paths.has(nameKey(other)));
    const entity: Entity = { path, observations: [], links: new Map() };
    this.paths.add(nameKey(path));
    this.entities.set(name, entity);
    return entity;
  }
}
