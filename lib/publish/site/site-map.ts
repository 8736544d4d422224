import { compareText, nameKey } from '../../base/fold.ts';
import { counted } from '../../base/strings.ts';
import { fileNameOf, folderOf } from '../../store/note/paths.ts';
import type { Publication } from '../build/collect.ts';
import { bodyOf, type PublicNote, unpackLinks } from '../build/prepare.ts';
import { LinkedNotes } from '../render/linked-notes.ts';
import { Addresses, HOME } from './addresses.ts';

/** Something that a list links to. */
export interface Entry {
  page: string;
  title: string;
  detail?: string;
}

/** A folder or a tag. */
export interface Group extends Entry {
  groups: Group[];
  notes: Entry[];
  parent?: Group;
}

/** Which pages there are, and how they relate. */
export class SiteMap {
  readonly addresses: Addresses;
  readonly notes = new Map<string, PublicNote>();
  readonly linkedNotes = new LinkedNotes((path) => {
    const note = this.notes.get(path);
    return note && bodyOf(note);
  });
  readonly folders = new Map<string, Group>();
  /** By `nameKey`. A tag's page also lists the notes of the tags nested in it. */
  readonly tags = new Map<string, Group>();
  readonly backlinks = new Map<string, Entry[]>();
  readonly root: Group;
  readonly allTags: Group;

  constructor({ notes, resolve }: Publication, title: string) {
    this.addresses = new Addresses(notes);
    this.root = { page: HOME, title, groups: [], notes: [] };
    this.allTags = { page: `${this.addresses.own}/tags.html`, title: 'Tags', groups: [], notes: [], parent: this.root };
    this.addresses.claim(this.allTags.page);
    for (const note of notes) this.add(note, resolve);
    for (const group of [this.root, this.allTags]) finish(group);
  }

  folderAt(path: string): Group {
    if (path === '') return this.root;
    const known = this.folders.get(path);
    if (known) return known;
    const folder = newGroup(
      this.folderAt(folderOf(path)),
      fileNameOf(path),
      this.addresses.claimOwn('folders', path, '.html'),
    );
    this.folders.set(path, folder);
    return folder;
  }

  private add(note: PublicNote, resolve: Publication['resolve']): void {
    const { path, summary, links } = note;
    const entry = { page: this.addresses.pageOf(path), title: summary.title, detail: note.description };
    this.notes.set(path, note);
    this.folderAt(folderOf(path)).notes.push(entry);
    for (const tag of summary.tags) {
      for (let name = nameKey(tag); name !== ''; name = folderOf(name)) {
        const { notes } = this.tagNamed(name);
        if (notes.at(-1) !== entry) notes.push(entry);
      }
    }
    for (const target of new Set(unpackLinks(links).map((link) => resolve(link, path)))) {
      if (target === undefined || target === path) continue;
      if (!this.backlinks.has(target)) this.backlinks.set(target, []);
      this.backlinks.get(target)?.push(entry);
    }
  }

  private tagNamed(name: string): Group {
    const tag =
      this.tags.get(name) ?? newGroup(this.allTags, `#${name}`, this.addresses.claimOwn('tags', name, '.html'));
    this.tags.set(name, tag);
    return tag;
  }
}

function newGroup(parent: Group, title: string, page: string): Group {
  const group = { page, title, groups: [], notes: [], parent };
  parent.groups.push(group);
  return group;
}

/** Sorts a group and those below it, and returns the number of their notes. */
function finish(group: Group): number {
  for (const list of [group.groups, group.notes]) list.sort((a, b) => compareText(nameKey(a.title), nameKey(b.title)));
  const count = group.groups.reduce((sum, inner) => sum + finish(inner), group.notes.length);
  group.detail = counted(count, 'note');
  return count;
}
