const UPPER_BOUNDS = ['maximum', 'maxLength', 'maxItems'];
const LOWER_BOUNDS = ['minimum', 'minLength', 'minItems'];

/** A union as its members, so that an argument may come to take more types than it did. */
function alternativesOf(schema) {
  const members = schema.anyOf ?? schema.oneOf;
  if (members) return members.flatMap(alternativesOf);
  return [schema.type].flat().map((type) => ({ ...schema, type }));
}

function takesType(now, before) {
  return now.type === undefined || now.type === before.type || (now.type === 'number' && before.type === 'integer');
}

function* inputBreaks(before, now, path) {
  for (const old of alternativesOf(before)) {
    const candidates = alternativesOf(now).filter((candidate) => takesType(candidate, old));
    const breaks = candidates.map((candidate) => [...narrowings(old, candidate, path)]);
    if (candidates.length === 0) yield [path, `no longer takes ${old.type ?? 'every type'}`];
    else if (breaks.every((found) => found.length > 0)) yield* breaks[0];
  }
}

function* narrowings(before, now, path) {
  if (now.enum) {
    const lost = before.enum?.filter((choice) => !now.enum.includes(choice)) ?? ['every value'];
    if (lost.length > 0) yield [path, `no longer takes ${lost.join(', ')}`];
  }
  for (const bound of UPPER_BOUNDS) {
    if (now[bound] < (before[bound] ?? Infinity)) yield [path, `has a lower ${bound}`];
  }
  for (const bound of LOWER_BOUNDS) {
    if (now[bound] > (before[bound] ?? -Infinity)) yield [path, `has a higher ${bound}`];
  }
  for (const name of now.required ?? []) {
    if (!before.required?.includes(name)) yield [`${path}.${name}`, 'is newly required'];
  }
  if (before.items && now.items) yield* inputBreaks(before.items, now.items, `${path}[]`);
  yield* schemaBreaks(before.properties ?? {}, now.properties ?? {}, path);
}

/** Where JSON Schemas, given by name, refuse an input that they once took. Yields a path and what happened to it. */
export function* schemaBreaks(before, now, parent) {
  for (const [name, schema] of Object.entries(before)) {
    const path = `${parent}.${name}`;
    if (Object.hasOwn(now, name)) yield* inputBreaks(schema, now[name], path);
    else yield [path, 'is gone'];
  }
}
