import { startLike, wordsLike } from '../../base/patterns.ts';
import { oneLine, shorten } from '../../base/strings.ts';
import { topicTerms } from '../../engine/text/analyze.ts';
import { sentencesOf } from '../../engine/text/budget.ts';
import { givesCause, givesDecision } from '../../recall/context/findings.ts';
import { withoutCourtesies } from './manners.ts';

/** A sentence of an answer, and how much it tells. */
export interface Point {
  text: string;
  worth: number;
  /** It says how things stand: what was done, or what is left. */
  isState?: boolean;
}

const RESULT = wordsLike(`
  fixed, fix, resolved, added, removed, changed, replaced, renamed, moved, updated, created, wrapped,
  implemented, reverted, switched, done, now, no longer, pass(?:es|ed|ing)?, works, green`);
const LEFT = wordsLike(`
  next steps?, next(?= is|:| i| we), remain(?:s|ing)?, still, not yet, left to, to-?do, follow-?up, unfinished,
  (?:have|has|did|could)(?:n't| not), blocked, note that, caveat, careful, warning, should, must`);
/** A name from code, a path or a number. */
const PARTICULAR = /`|\d|\w[./_]\w|[a-z][A-Z]/;
/** Says what is about to be done, which the rest of the answer overtakes. */
const NARRATION = startLike(`
  (?:(?:now|first|next|then),? )?(?:let me|let's|i(?:'ll| will|'m going to| am going to| need to)),
  (?:now |i'm |i am )?(?:looking|checking|reading|searching|running|inspecting|investigating|opening|starting|working)
  (?:at|into|for|on|the|through|it)(?!.*(?:,| shows| takes| gives| fails)), one moment, on it, i won't(?: do)? (?:that|it)`);

const WORTH = { cause: 3, decision: 3, left: 2, result: 1.5, onTopic: 2, first: 1.5, last: 0.5, particular: 0.7 };
/** A list's items, and the sentence after a cause or a decision, carry on what it began. */
const CARRIED = 0.5;
const LONGEST_SENTENCE = 360;
/** Of a very long answer, this much of the start and of the end is read. */
const EDGE = 8000;

/** An item keeps its number, by which the user may choose it. */
const LIST_MARK = /^\s*(?:>\s*)*(?:[-*+•]|(\d+)[.)])\s+(?:\[[ xX]\]\s+)?/;
const LABEL = /^\s*(?:#{1,6}\s+(.{1,60})|\*\*([^*]{1,60})\*\*:?)\s*$/;
const FENCED = /^[ \t]*(```+|~~~+).*\n([\s\S]*?)(?:^[ \t]*\1[ \t]*$|(?![\s\S]))/gm;
const TABLE_HEADER = /^ *\|.*\n(?= *\|[-:| ]{3,}$)/gm;
const LINK = /!?\[([^[\]\n]*)\]\(([^()\s]*)\)/g;

function plain(line: string): string {
  const cells = /^\s*\|(.*)\|\s*$/.exec(line)?.[1]?.split('|');
  return (cells?.map((cell) => cell.trim()).join(', ') ?? line)
    .replace(LIST_MARK, (_, number) => (number ? `(${number}) ` : ''))
    .replace(/^\s*(?:>|#+ )\s*/, '')
    .replace(/(`[^`]*`)|\*\*/g, '$1')
    .replace(LINK, (_, label, target) =>
      /^https?:/.test(target) && label !== target ? `${label} (${target})` : label,
    );
}

/** The lines of prose. A heading becomes the label of the line after it, and one line of code joins the line before it. */
function linesIn(markdown: string): { lines: { text: string; isItem: boolean }[]; blocks: number } {
  let blocks = 0;
  const prose = markdown.replace(FENCED, (_, _fence, inside: string) => {
    if (/^[^\n`]{1,160}$/.test(inside.trim())) return `\0\`${inside.trim()}\``;
    blocks++;
    return '';
  });
  const unwrapped = prose.replace(TABLE_HEADER, '').replace(/(?<=\S)\s{0,20}\0|\0|(?<=[\w,])\n(?=[a-z])/g, ' ');
  let label = '';
  const lines = unwrapped.split('\n').flatMap((line) => {
    const [, heading, bold] = LABEL.exec(line) ?? [];
    // A sentence in bold is no label.
    const name = heading ?? (/[.!。]$/.test(bold ?? '') ? undefined : bold);
    if (name) label = `${plain(name).replace(/:$/, '')}: `;
    if (name || !/[\p{L}\p{N}]/u.test(line)) return [];
    const text = label + plain(line);
    label = '';
    return [{ text, isItem: LIST_MARK.test(line) }];
  });
  return { lines: label ? [...lines, { text: label.slice(0, -2), isItem: false }] : lines, blocks };
}

function worthAsFinding(sentence: string): number {
  return (givesCause(sentence) ? WORTH.cause : 0) + (givesDecision(sentence) ? WORTH.decision : 0);
}

/**
 * The sentences of one message that say something, and how many blocks of code it had besides. Where no cue word is known,
 * place, particulars and the words shared with the request still rank them.
 */
export function pointsIn(message: string, request: string): { points: Point[]; blocks: number } {
  const asked = topicTerms(request);
  const read = message.length > 2 * EDGE ? `${message.slice(0, EDGE)}\n\n${message.slice(-EDGE)}` : message;
  const { lines, blocks } = linesIn(read);
  const points: Point[] = [];
  let lead = 0;
  for (const line of lines) {
    for (const sentence of sentencesOf(line.text)) {
      const text = shorten(withoutCourtesies(oneLine(sentence)), LONGEST_SENTENCE);
      const finding = worthAsFinding(text);
      if (!text || (NARRATION.test(text) && finding === 0)) continue;
      const state = (LEFT.test(text) ? WORTH.left : 0) + (RESULT.test(text) ? WORTH.result : 0);
      const shared = [...topicTerms(text)].filter((term) => asked.has(term)).length;
      const worth =
        Math.max(finding + state, CARRIED * lead) +
        (WORTH.onTopic * shared) / (shared + 1) +
        (PARTICULAR.test(text) ? WORTH.particular : 0) +
        (points.length === 0 ? WORTH.first : 0);
      points.push({ text, worth, ...(state > 0 && { isState: true }) });
      if (!line.isItem) lead = text.endsWith(':') ? finding + state : finding;
    }
  }
  const last = points.at(-1);
  if (last) last.worth += WORTH.last;
  return { points, blocks };
}

/** The points that tell most and fit into so many characters, in their own order. Of equals, the later stays. */
export function bestOf<Item extends Point>(points: Item[], room: number, worthOf: (point: Item) => number): Item[] {
  const chosen = new Set<Item>();
  let left = room;
  for (const point of points.toReversed().sort((a, b) => worthOf(b) - worthOf(a))) {
    if (point.text.length > left) continue;
    chosen.add(point);
    left -= point.text.length;
  }
  return points.filter((point) => chosen.has(point));
}
