import { posix } from 'node:path';
import type { Publication } from '../build/collect.ts';
import type { OutputFile } from '../build/output.ts';
import type { Addresses } from './addresses.ts';

/** Copies an attachment when a page first asks for it. */
export class Attachments {
  readonly files: OutputFile[] = [];
  private readonly copies = new Map<string, string | undefined>();
  private readonly publication: Publication;
  private readonly addresses: Addresses;

  constructor(publication: Publication, addresses: Addresses) {
    this.publication = publication;
    this.addresses = addresses;
  }

  copyOf(path: string): string | undefined {
    if (!this.copies.has(path)) this.copies.set(path, this.copy(path));
    return this.copies.get(path);
  }

  private copy(path: string): string | undefined {
    const { name, ext } = posix.parse(path.toLowerCase());
    const content = this.publication.attachments.get(path);
    if (!content) return undefined;
    const copy = this.addresses.claimOwn('files', name, ext);
    this.files.push([copy, ext === '.svg' ? inertSvg(content) : content]);
    return copy;
  }
}

/** An SVG that shows the original as an image. Browsers run no script in an image, even when this one is opened. */
function inertSvg(content: Buffer): Buffer {
  const source = content.toString();
  const tag = /<svg\b[^>]{0,5000}>/.exec(source)?.[0] ?? '';
  const box = (/\sviewBox=["']([^"']*)/.exec(tag)?.[1] ?? '').trim().split(/[\s,]+/);
  const size = (name: string, fallback: string | undefined): number =>
    Number(new RegExp(`\\s${name}=["']([\\d.]+)(?:px)?["']`).exec(tag)?.[1] ?? fallback) || 300;
  const [width, height] = [size('width', box[2]), size('height', box[3])];
  // An icon in the colour of the text is black in an image, and would vanish on a dark page.
  const isIcon = source.includes('currentColor') && !/(?:fill|stroke)(?:=["']|:\s*)(?:#|rgb)/.test(source);
  const style = isIcon ? '<style>@media(prefers-color-scheme:dark){image{filter:invert(.85)}}</style>' : '';
  return Buffer.from(
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">${style}` +
      `<image width="100%" height="100%" href="data:image/svg+xml;base64,${content.toString('base64')}"/></svg>`,
  );
}
