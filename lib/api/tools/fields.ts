import * as z from 'zod/mini';

export function described<Schema extends z.ZodMiniType>(description: string, schema: Schema): Schema {
  return schema.check(z.describe(description));
}

export function optionalText(description: string): z.ZodMiniOptional<z.ZodMiniString<string>> {
  return optional(description, z.string());
}

export function optional<Schema extends z.ZodMiniType>(description: string, schema: Schema): z.ZodMiniOptional<Schema> {
  return z.optional(described(description, schema));
}

export function count(most: number, description: string): z.ZodMiniOptional<z.ZodMiniType<number>> {
  return optional(description, z.int().check(z.minimum(1), z.maximum(most)));
}

export const noteName = described('Path, id or title', z.string());
export const budget = count(20_000, 'Most tokens; raise it if cut');
export const from = count(1_000_000, 'To go on where an answer was cut');
export const asOf = optionalText('For what held then: 2025-06, last March');
export const project = optionalText('Only for another project; * for all');

/** The scope that a tool's `project` argument asks for. */
export function scopeOf(
  cwd: string | undefined,
  name: string | undefined,
): { cwd?: string; project?: string; allProjects?: boolean } {
  return name === '*' ? { cwd, allProjects: true } : { cwd, project: name || undefined };
}
