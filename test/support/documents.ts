import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { ZipFile } from 'yazl';

/** A PDF with a line of text on each page. An empty one is drawn on, like a scan. It has no xref, so PDF.js warns. */
export function pdfWith(pages, { encrypted = false } = {}) {
  const objects = [
    '<</Type/Catalog/Pages 2 0 R>>',
    `<</Type/Pages/Count ${pages.length}/Kids[${pages.map((_, at) => `${4 + at * 2} 0 R`).join(' ')}]>>`,
    '<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>',
    ...pages.flatMap((text, at) => {
      const stream = text ? `BT /F 12 Tf 50 700 Td (${text}) Tj ET` : '0 0 99 99 re f';
      return [
        `<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Resources<</Font<</F 3 0 R>>>>/Contents ${5 + at * 2} 0 R>>`,
        `<</Length ${stream.length}>>\nstream\n${stream}\nendstream`,
      ];
    }),
  ];
  const key = `<${'ab'.repeat(32)}>`;
  const lock = encrypted ? `/ID[${key}${key}]/Encrypt<</Filter/Standard/V 1/R 2/P -4/O${key}/U${key}>>` : '';
  const body = objects.map((object, at) => `${at + 1} 0 obj\n${object}\nendobj\n`).join('');
  return Buffer.from(`%PDF-1.4\n${body}trailer\n<</Root 1 0 R${lock}>>\n%%EOF\n`);
}

export const paragraph = (text, format = '') => `<w:p><w:pPr>${format}</w:pPr><w:r><w:t>${text}</w:t></w:r></w:p>`;
export const heading = (text, depth) => paragraph(text, `<w:pStyle w:val="Heading${depth}"/>`);
export const bullet = (text) => paragraph(text, '<w:numPr><w:ilvl w:val="0"/><w:numId w:val="1"/></w:numPr>');
const row = (cells) => `<w:tr>${cells.map((cell) => `<w:tc>${paragraph(cell)}</w:tc>`).join('')}</w:tr>`;
export const table = (...rows) => `<w:tbl>${rows.map(row).join('')}</w:tbl>`;

export function docxWith(...blocks) {
  const zip = new ZipFile();
  const namespace = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"';
  const add = (name, xml) =>
    zip.addBuffer(Buffer.from(`<w:${name} ${namespace}>${xml}</w:${name}>`), `word/${name}.xml`);
  add('document', `<w:body>${blocks.join('')}</w:body>`);
  add(
    'numbering',
    '<w:abstractNum w:abstractNumId="0"><w:lvl w:ilvl="0"><w:numFmt w:val="bullet"/></w:lvl></w:abstractNum>' +
      '<w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>',
  );
  zip.end();
  return buffer(zip.outputStream);
}

/** A loopback site until the test ends. A route is a body or a handler, and may be changed later. */
export async function siteWith(routes) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push({ path: request.url, headers: request.headers });
    const route = routes[request.url];
    if (typeof route === 'function') route(response, request);
    else response.writeHead(route === undefined ? 404 : 200).end(route);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, routes, requests };
}
