/** A pattern that matches any one of `choices`. */
export function anyOf(...choices: string[]): string {
  return `(?:${choices.join('|')})`;
}

/** `length` or more of `characters`. Written as `{length,}`, it would overflow V8's stack on a run of megabytes. */
export function atLeast(length: number, characters: string): string {
  return `${characters}{${length}}${characters}*`;
}

/** What the sticky `pattern` matches at `offset`. */
export function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

const LONGEST_LOOK_BACK = 120;

/** The end of the line before `offset`. It is bounded, so that one huge line with many matches stays cheap. */
export function lineBefore(text: string, offset: number): string {
  const before = text.slice(Math.max(0, offset - LONGEST_LOOK_BACK), offset);
  return before.slice(before.lastIndexOf('\n') + 1);
}
