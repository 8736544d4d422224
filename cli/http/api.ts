import type { Context, Hono } from 'hono';
import { jsonSchemaOf } from '../../lib/api/tools/table.ts';
import { vaultOf } from '../../lib/api/vault.ts';
import { SheafError } from '../../lib/base/errors.ts';
import { parseInput } from '../../lib/base/parse-input.ts';
import { assertHash } from '../../lib/capture/edit.ts';
import { loadNote } from '../../lib/store/find-note.ts';
import { packageVersion } from '../../lib/store/system/places.ts';
import { type Env, visitorWith } from './guard.ts';
import type { Route, Visitor } from './route.ts';
import { FINDING_ROUTES } from './routes/finding.ts';
import { NOTE_ROUTES } from './routes/notes.ts';
import { TOOL_ROUTES } from './routes/tools.ts';
import { UPKEEP_ROUTES } from './routes/upkeep.ts';

export const ROUTES: Route[] = [...NOTE_ROUTES, ...FINDING_ROUTES, ...UPKEEP_ROUTES, ...TOOL_ROUTES];

interface ObjectSchema {
  properties: Record<string, { type?: string }>;
  required?: string[];
}

const schemaOf = (route: Route): ObjectSchema => jsonSchemaOf(route.input) as unknown as ObjectSchema;
const hasBody = ({ method }: Route): boolean => method === 'post' || method === 'patch';

/** A query string has only text, so each value gets the type that the route's schema gives it. */
function fromQuery(context: Context, { properties }: ObjectSchema): Record<string, unknown> {
  const typed = (values: string[], type?: string): unknown => {
    const [value = ''] = values;
    if (type === 'array') return values;
    if (type === 'integer') return Number(value);
    return type === 'boolean' ? !/^(?:false|0)$/.test(value) : value;
  };
  return Object.fromEntries(
    Object.entries(context.req.queries()).map(([key, values]) => [key, typed(values, properties[key]?.type)]),
  );
}

/** The command line's spelling works too. Were it ignored, a question about the past would get today's answer. */
function withAsOf({ 'as-of': asOf, ...input }: { 'as-of'?: unknown }): object {
  return asOf === undefined ? input : { asOf, ...input };
}

export async function jsonBody(context: Context): Promise<object> {
  // Trimming also drops a byte order mark.
  const body = (await context.req.text()).trim() || '{}';
  try {
    if (body.startsWith('{')) return JSON.parse(body);
  } catch {
    // Reported below, like any other body that is no object.
  }
  throw new SheafError('usage', 'The body is not a JSON object.', 'Send one JSON object.');
}

/** With `If-Match`, the write goes ahead only if the note still has that hash once the lock is held. */
function honouring(visitor: Visitor, ifMatch: string | undefined, note: unknown): Visitor {
  if (!ifMatch || ifMatch === '*' || typeof note !== 'string') return visitor;
  const store = visitor.store.onlyIf(async () => {
    const loaded = await loadNote(visitor.store, note);
    if (!ifMatch.includes(loaded.hash)) assertHash(loaded, ifMatch);
  });
  return { ...visitor, store, vault: vaultOf(store) };
}

export function mountApi(app: Hono<Env>): void {
  app.get('/v1/openapi.json', (context) => context.json(openApiDocument()));
  for (const route of ROUTES) {
    const schema = schemaOf(route);
    app[route.method](`/v1${route.path.replace('{note}', ':note{.+}')}`, async (context) => {
      const visitor = visitorWith(context, route.role);
      const given = hasBody(route) ? await jsonBody(context) : fromQuery(context, schema);
      const input = parseInput(route.input, { ...withAsOf(given), ...context.req.param() });
      const guarded = honouring(visitor, context.req.header('if-match'), input.note ?? input.supersedes);
      const result = await route.run(guarded, input as never);
      if ('hash' in result) context.header('ETag', `"${result.hash}"`);
      return context.json(result, 'existing' in result && !result.existing ? 201 : 200);
    });
  }
}

function operationOf(route: Route): object {
  const { properties, required = [] } = schemaOf(route);
  const inPath = (name: string): boolean => route.path.includes(`{${name}}`);
  const fields = Object.entries(properties);
  const parameters = fields
    .filter(([name]) => inPath(name) || !hasBody(route))
    .map(([name, schema]) => ({
      name,
      in: inPath(name) ? 'path' : 'query',
      required: required.includes(name),
      schema,
    }));
  const ifMatch =
    route.method !== 'get' && ('note' in properties || 'supersedes' in properties)
      ? [{ name: 'If-Match', in: 'header', required: false, schema: { type: 'string' } }]
      : [];
  const body = {
    type: 'object',
    properties: Object.fromEntries(fields.filter(([name]) => !inPath(name))),
    required: required.filter((name) => !inPath(name)),
  };
  const json = (schema: object): object => ({ 'application/json': { schema } });
  return {
    operationId: `${route.method}${route.path.replace(/\W+(\w?)/g, (_, letter: string) => letter.toUpperCase())}`,
    summary: route.summary,
    description: `Needs the role ${route.role}.`,
    parameters: [...parameters, ...ifMatch],
    requestBody: hasBody(route) ? { content: json(body) } : undefined,
    responses: {
      '2XX': { description: 'What the matching command prints with --json.', content: json({ type: 'object' }) },
      default: { description: 'A failure.', content: json({ $ref: '#/components/schemas/Failure' }) },
    },
  };
}

function openApiDocument(): object {
  const paths: Record<string, object> = {};
  for (const route of ROUTES)
    paths[`/v1${route.path}`] = { ...paths[`/v1${route.path}`], [route.method]: operationOf(route) };
  const text = { type: 'string' };
  return {
    openapi: '3.1.0',
    info: { title: 'Sheaf', version: packageVersion() },
    security: [{ token: [] }],
    paths,
    components: {
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
      schemas: {
        Failure: {
          type: 'object',
          properties: { error: { type: 'object', properties: { code: text, message: text, hint: text } } },
        },
      },
    },
  };
}
