const PIECE = /[A-Za-z][a-z]{0,7}|\d{1,3}|[!-/:-@[-`{-~]{1,2}|\n+| {2,8}|[\u0080-\u07ff]{1,2}|\S/g;

/** Tokens without a tokenizer, on the high side, so that text within a budget here is within it for a model too. */
export function estimateTokens(text: string): number {
  return Math.max(text.match(PIECE)?.length ?? 0, Math.ceil(text.length / 4));
}

/** Sentences, list items and lines, each with the space that follows it. A code block is one piece. */
export function sentencesOf(text: string): string[] {
  return (
    text.match(
      /(?:^ *```[\s\S]*?^ *``` *$|\S.*?(?:(?<!\b(?:e\.g|i\.e|vs|etc|Dr|Mrs?|Ms|\w))[.!?]["')]*(?= )|[。！？]|$))\s*/gm,
    ) ?? []
  );
}

/** Another's text as a block quote, so that no line of it can pass for a heading or a source of the frame around it. */
export function quoted(text: string): string {
  return text
    .trim()
    .replace(/(?:[ \t]*\n)+/g, '\n')
    .replace(/^/gm, '> ');
}
