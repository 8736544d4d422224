import fc from 'fast-check';

// Each ¤ becomes a comment with a word of its own.
const PREFIXES = [
  ...['', ' ', '  ', '   ', '    ', '     ', '      ', '\t', ' \t', '\t\t'],
  ...['> ', '>', '>\t', '- ', '-', '* ', '+   ', '-\t', '-     ', '1. ', '1.', '2) ', '10.  ', '[^n]: ', '[^n]:'],
];
const BLOCKS = [
  ...['', '', '', '', '```', '```', '````', '~~~', '~~~~', '```js', '``` ¤', '~~~ `', '``` `', '```  '],
  ...['---', '===', '-', '* * *', '# ¤', '## `¤', '#'],
  ...[
    '<div>',
    '</div>',
    '<pre>',
    '</pre>',
    '<b>',
    '</b>',
    '<a b="`">',
    '<a b=c/>',
    '<?',
    '?>',
    '<!X',
    '<![CDATA[',
    ']]>',
  ],
  ...['| a | b |', '|-|-|', '-|-', '|-|', ':-', '| `¤` | ¤ |', '`a | ¤`', '`a \\| ¤`', 'a | b\n-|-', '|`¤|\n|:-:|'],
  ...['[r]: a', '[r]: `', '[r]:', '[`]: a', '[r]: a "`', '"`"', '[r]: <`> (¤)'],
];
const INLINES = [
  ...['¤', '¤', '¤', '¤', '¤', '`¤`', '`¤`', '``¤``', '`', '`', '`', '``', '```', ' ', ' ', 'text', '\t', '*', '|'],
  ...['\\', '\\`', '\\\\', '[', ']', '![', '](', ')', '(', '"', "'", ' "', '[r]', '[^n]', '[`]', '[[Note|', ']]'],
  ...[
    '[a](b)',
    '[a](`)',
    '[¤](¤ "¤")',
    '[a](<`>)',
    '[a](b "`")',
    '<',
    '>',
    '<b>',
    '<a b="',
    '">',
    "<a b='`'>",
    '<a b=',
  ],
  ...['<http://a/`>', '<a`@b.c>', 'http://a.b/', 'www.a.b', 'a@b.c', '_', '<?', '?>'],
];

const joined = (parts, maxLength, separator = '') =>
  fc.array(parts, { maxLength, size: 'max' }).map((some) => some.join(separator));
const prefix = fc.oneof(
  fc.constant(''),
  joined(fc.constantFrom(...PREFIXES), 1),
  joined(fc.constantFrom(...PREFIXES), 3),
);
const content = fc.oneof(
  fc.constantFrom(...BLOCKS),
  fc.constantFrom('', '¤', '`¤', '¤`', '```'),
  joined(fc.constantFrom(...INLINES), 8),
);
const line = fc.tuple(prefix, content).map((parts) => parts.join(''));

/** Markdown that is awkward in every way that bears on what is code, with comments around the words q0q, q1q, … */
export const markdownWithComments = fc.tuple(joined(line, 12, '\n'), fc.nat(7)).map(([text, style]) => {
  let count = 0;
  return text.replaceAll('¤', () => {
    const word = `q${count++}q`;
    return (style >> (count % 3)) & 1 ? `%%${word}%%` : `<!--${word}-->`;
  });
});
