import { CodeFinder } from '../../store/note/markdown/code.ts';
import { findEncodedData } from '../../store/note/markdown/encoded-data.ts';
import { findHidden } from '../../store/note/markdown/hidden.ts';
import { findModuleCode } from '../../store/note/markdown/mdx-modules.ts';
import { readPageProperties } from '../../store/note/page-properties.ts';
import { cut, splice } from '../../store/note/ranges.ts';

/** The sanitiser drops such an address, so remark need not read megabytes of it. In code it is text, and stays. */
function withShortDataAddresses(markdown: string): string {
  const addresses = findEncodedData(markdown).filter(({ isAddress }) => isAddress);
  if (addresses.length === 0) return markdown;
  const code = new CodeFinder(markdown);
  return splice(
    markdown,
    addresses.filter(({ start }) => !code.at(start)).map(({ start, end }) => ({ start, end, text: 'data:…' })),
  );
}

/** The part of a body that its page shows. */
export function pageText(body: string, isMdx: boolean): string {
  const open = cut(body, findHidden(body).hidden);
  const markup = [...readPageProperties(open).namingLines, ...(isMdx ? findModuleCode(open) : [])];
  return withShortDataAddresses(cut(open, markup));
}
