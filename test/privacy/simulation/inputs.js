/** Makes inputs for any tool or route from its JSON Schema, so that a new one is tried without being asked. */
export function inputsFor(schema, { pick, chance }, { names, words, revisions }) {
  const textFor = (key) => {
    if (/^(?:at|rev)$/.test(key)) return pick(revisions);
    if (/^(?:note|to|into|task|target|supersedes)$/.test(key)) return pick(names);
    if (key === 'section') return pick(['Berth', 'About', 'Absent']);
    return pick(chance(0.8) ? words : names);
  };
  const valueFor = (key, field) => {
    if (field.enum) return pick(field.enum);
    if (field.anyOf) return valueFor(key, field.anyOf[0]);
    if (field.type === 'array') return [valueFor(key, field.items)];
    if (field.type === 'integer') return field.maximum;
    if (field.type === 'object') return { mood: pick(words) };
    return field.type === 'boolean' ? true : textFor(key);
  };
  // Most optional fields are filters, which would leave nothing to look at.
  const shareOf = (key, field) => {
    if (key === 'diff') return 0.2;
    if (field.enum || field.type === 'boolean' || /^(?:note|query|q|text|body|task)$/.test(key)) return 0.7;
    return /^(?:at|budget|append|replace)$/.test(key) ? 0.4 : 0.05;
  };
  const fields = Object.entries(schema.properties ?? {}).filter(
    ([key, field]) => schema.required?.includes(key) || chance(shareOf(key, field)),
  );
  return Object.fromEntries(fields.map(([key, field]) => [key, valueFor(key, field)]));
}
