import * as z from 'zod/mini';
import { webIndexSchema } from '../lib/publish/build/format-schema.ts';
import { frontmatterSchema } from '../lib/store/note/frontmatter/schema.ts';
import { configSchema } from '../lib/store/settings/config-schema.ts';

/** The text of each file in `schemas/`. A test fails when one has drifted; `npm run schemas` writes them again. */
export function schemaFiles(): [path: string, text: string][] {
  const schemas = { frontmatter: frontmatterSchema, config: configSchema, 'web-index': webIndexSchema };
  return Object.entries(schemas).map(([name, schema]) => [
    `schemas/${name}.schema.json`,
    `${JSON.stringify({ title: `Sheaf ${name}`, ...z.toJSONSchema(schema) }, null, 2)}\n`,
  ]);
}
