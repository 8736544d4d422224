/** Lines at the top of a body that look like frontmatter which went wrong. */
export interface StrayLines {
  /** Those that a fence sets apart, be it a wrong one, half a pair or that of a second block. */
  fenced: string[];
  /** The others, which may as well be prose. */
  bare: string[];
}

const FENCE = /^\s*(?:[-+;—–]{2,}\w*|[{}])\s*$/;
const CODE_FENCE = /^\s*(?:```|~~~)/;
/** A key in any script, which may have spaces. */
const ENTRY = /^["']?[\p{L}\p{N}_][^:：=]{0,60}[:：=]/u;
const LOGSEQ_ENTRY = /^\s*(?:[-*] )?[^\s:]+::(?:\s|$)/;
const COMMENT_OR_BLANK = /^\s*(?:$|#|<!--|\{\/\*)/;
const CONTINUATION = /^(?:\s|- |\[)/;
/** A Templater command or a comment, which pushes good frontmatter off the first line. */
const PREAMBLE = /\s*(?:<%[\s\S]*?%>|<!--[\s\S]*?-->|%%[\s\S]*?%%|\{\/\*[\s\S]*?\*\/\})/y;
const FENCE_BELOW = /\n[ \t]*(?:---|\+\+\+)[ \t]*\n/y;

export function strayLines(body: string): StrayLines {
  let start = 0;
  PREAMBLE.lastIndex = 0;
  while (PREAMBLE.test(body)) start = PREAMBLE.lastIndex;
  const top = readTop(body);
  if (start === 0) return top;
  const below = readTop(body.slice(start));
  return { fenced: [...top.fenced, ...below.fenced], bare: [...top.bare, ...below.bare] };
}

function readTop(body: string): StrayLines {
  const fenced: string[][] = [];
  const bare: string[] = [];
  /** The lines since the last fence. */
  let run: string[] = [];
  let isOpen = false;
  let opensBody = false;
  let isFirstRun = true;
  for (const { 0: line, index } of body.matchAll(/^.*/gm)) {
    if (FENCE.test(line)) {
      // Text between two rules is set off by blank lines, and properties are not.
      const isTight = Boolean(run[0]?.trim() && run.at(-1)?.trim());
      const lacksOpening = isFirstRun && isTight && run.every((other) => ENTRY.test(other));
      if (opensBody || lacksOpening || (isOpen && isTight)) fenced.push(run);
      opensBody = isFirstRun && run.every((other) => !other.trim());
      isOpen = !isOpen && !lacksOpening;
      isFirstRun = false;
      run = [];
      continue;
    }
    if (CODE_FENCE.test(line)) break;
    FENCE_BELOW.lastIndex = index + line.length;
    const isAboveFence = isFirstRun && FENCE_BELOW.test(body);
    const continues = isOpen && (CONTINUATION.test(line) || Boolean(run.at(-1)?.trim() ?? opensBody));
    const fits = ENTRY.test(line) || LOGSEQ_ENTRY.test(line) || COMMENT_OR_BLANK.test(line);
    if (!fits && !continues && !isAboveFence) break;
    run.push(line);
    bare.push(line);
  }
  if (opensBody) fenced.push(run);
  return { fenced: fenced.flat(), bare };
}
