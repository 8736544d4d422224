/** The lines that are whole. A killed writer may leave one that is not. */
export function parseJsonLines<Value>(text: string): Value[] {
  return text.split('\n').flatMap((line) => {
    try {
      return line ? (JSON.parse(line) ?? []) : [];
    } catch {
      return [];
    }
  });
}
