import * as z from 'zod/mini';

export function described<Schema extends z.ZodMiniType>(description: string, schema: Schema): Schema {
  return schema.check(z.describe(description));
}

export function optionalText(description?: string): z.ZodMiniOptional<z.ZodMiniString<string>> {
  return z.optional(description ? described(description, z.string()) : z.string());
}

export function count(most: number, description?: string): z.ZodMiniOptional<z.ZodMiniType<number>> {
  const schema = z.int().check(z.minimum(1), z.maximum(most));
  return z.optional(description ? described(description, schema) : schema);
}

export const noteName = described('Path, id or title', z.string());
export const budget = count(20_000, 'Most tokens');
export const asOf = optionalText('What held then: 2025-06, last March');
export const project = optionalText('Another project, or * for all');

/** The scope that a tool's `project` argument asks for. */
export function scopeOf(
  cwd: string | undefined,
  name: string | undefined,
): { cwd?: string; project?: string; allProjects?: boolean } {
  return name === '*' ? { cwd, allProjects: true } : { cwd, project: name || undefined };
}
