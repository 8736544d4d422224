// What CommonMark takes for HTML, in which backticks, fences and indents make no code.

const SPACE = '[ \\t\\n]';
const TAG_NAME = '[a-z][a-z\\d-]*';
const ATTRIBUTE_NAME = '[a-z_:][\\w.:-]*';
const QUOTED_VALUE = `"[^"]*"|'[^']*'`;
const BARE_CHARACTER = '[^ \\t\\n"\'<=>`/]';
const EQUALS = `${SPACE}*=${SPACE}*`;
const CLOSING_TAG = `</${TAG_NAME}${SPACE}*>`;

function openingTag(value: string): string {
  return `<${TAG_NAME}(?:${SPACE}+${ATTRIBUTE_NAME}(?:${value})?)*${SPACE}*/?>`;
}

// remark reads a value without quotes a little differently in a line of text and at the start of a block.
const INLINE_VALUE = `${EQUALS}(?:${QUOTED_VALUE}|(?:/|${BARE_CHARACTER})${BARE_CHARACTER}*)`;
const BLOCK_VALUE = `(?:${EQUALS}${BARE_CHARACTER}+)*(?:${EQUALS}(?:${QUOTED_VALUE}|${BARE_CHARACTER}+|(?=/)))`;

const COMMENT = '<!(?=--)[^]*?-->';
const INSTRUCTION = '<\\?[^]*?\\?>';
const CHARACTER_DATA = '<!\\[CDATA\\[[^]*?\\]\\]>';
const DECLARATION = '<![a-z][^>]*>';
const ADDRESS = '<[a-z][a-z\\d+.-]{1,31}:[^\\0- <>\\x7f]*>';
const HOST_PART = '[a-z\\d](?:[a-z\\d-]{0,61}[a-z\\d])?';
const MAIL_ADDRESS = `<[\\w#$%&'*+./=?^\`{|}~-]+@${HOST_PART}(?:\\.${HOST_PART})*>`;

/** Inline HTML or an autolink. */
export const ANGLED = new RegExp(
  [
    ADDRESS,
    MAIL_ADDRESS,
    openingTag(INLINE_VALUE),
    CLOSING_TAG,
    COMMENT,
    INSTRUCTION,
    CHARACTER_DATA,
    DECLARATION,
  ].join('|'),
  'iy',
);

const RAW_NAMES = 'pre|script|style|textarea';
const BLOCK_NAMES = `address article aside base basefont blockquote body caption center col colgroup dd details dialog
  dir div dl dt fieldset figcaption figure footer form frame frameset h1 h2 h3 h4 h5 h6 head header hr html iframe
  legend li link main menu menuitem nav noframes ol optgroup option p param search section summary table tbody td tfoot
  th thead title tr track ul`.replace(/\s+/g, '|');

export interface HtmlBlock {
  opener: RegExp;
  /** What its last line holds. Without one, it ends at a blank line. */
  closer?: RegExp;
}

/** Any tag that has a line to itself. Unlike the other kinds, it does not interrupt a paragraph. */
export const LONE_TAG: HtmlBlock = {
  opener: new RegExp(`^(?:${openingTag(BLOCK_VALUE)}|${CLOSING_TAG})${SPACE}*$`, 'i'),
};

const HTML_BLOCKS: HtmlBlock[] = [
  { opener: /^<!--/, closer: /-->/ },
  { opener: /^<\?/, closer: /\?>/ },
  // remark takes the brackets in twos, so `]]]>` does not close it.
  { opener: /^<!\[CDATA\[/, closer: /(?<!\])(?:\]\])+>/ },
  { opener: /^<![a-z]/i, closer: />/ },
  { opener: new RegExp(`^<(?:${RAW_NAMES})(?:[ \\t>]|$)`, 'i'), closer: new RegExp(`</(?:${RAW_NAMES})>`, 'i') },
  { opener: new RegExp(`^</?(?:${BLOCK_NAMES})(?:[ \\t>]|/>|$)`, 'i') },
  LONE_TAG,
];

/** The kind of HTML block that a line, without its indent, opens. */
export function htmlBlockOf(line: string): HtmlBlock | undefined {
  return HTML_BLOCKS.find(({ opener }) => opener.test(line));
}
