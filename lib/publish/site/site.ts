import { readFileSync } from 'node:fs';
import type { Store } from '../../store/store.ts';
import { packagePath } from '../../store/system/places.ts';
import type { OutputFile } from '../build/output.ts';
import type { PublicNote } from '../build/prepare.ts';
import { localPermalink } from '../build/urls.ts';
import { HOME } from './addresses.ts';
import { Attachments } from './attachments.ts';
import type { Site } from './layout.ts';
import { redirectPage, type SiteContext } from './layout.ts';
import { listPages } from './list-pages.ts';
import { notePages } from './note-page.ts';
import { SiteMap } from './site-map.ts';

const ASSETS = ['site.js', 'redirect.js', 'site.css', 'icon.svg', 'LICENSES.txt'];

export async function siteFiles(site: Site, store: Store): Promise<OutputFile[]> {
  const { notes } = site.publication;
  const map = new SiteMap(site.publication, site.title);
  const context = { site, map };
  const attachments = new Attachments(site.publication, map.addresses);
  const assets = ASSETS.map(
    (name): OutputFile => [`${map.addresses.own}/${name}`, readFileSync(packagePath('dist', 'site', name))],
  );
  for (const [path] of assets) map.addresses.claim(path);

  const pages = notes.flatMap((note, at) => {
    store.progress('Rendering', at + 1, notes.length);
    return notePages(note, context, attachments);
  });
  const groups = [...map.folders.values(), ...map.tags.values()];
  if (map.tags.size > 0) groups.push({ ...map.allTags, detail: undefined });
  if (!pages.some(([path]) => path === HOME)) groups.push(map.root);
  const lists = groups.flatMap((group) => listPages(group, context));
  // Last, so that a permalink gets only a path that nothing else wants.
  const redirects = notes.flatMap((note) => redirectTo(note, context));
  return [...assets, ...attachments.files, ...pages, ...lists, ...redirects];
}

function redirectTo(note: PublicNote, context: SiteContext): OutputFile[] {
  const { addresses } = context.map;
  const permalink = localPermalink(note)?.replace(/\/$/, '');
  // Not every permalink can be the name of a file.
  if (!permalink || /[\p{Cc}*"<>|]|\/(?:\/|$)/u.test(permalink) || Buffer.byteLength(permalink) > 200) return [];
  const path = permalink.endsWith('.html') ? permalink : `${permalink}/${HOME}`;
  if (!addresses.claim(path)) return [];
  return [[path, redirectPage(path, { page: addresses.pageOf(note.path), title: note.summary.title }, context)]];
}
