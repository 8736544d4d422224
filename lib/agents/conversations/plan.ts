import { readFileSync } from 'node:fs';
import { asWarning } from '../../base/errors.ts';
import type { Claim } from '../../capture/conversation/claims.ts';
import { sessionId } from '../../capture/conversation/conversation.ts';
import { brief, type Digest } from '../../capture/conversation/digest.ts';
import { inert } from '../../capture/conversation/inert.ts';
import { mergedBody } from '../../capture/conversation/merge.ts';
import { type SessionNote, sessionNote } from '../../capture/conversation/note.ts';
import { claimProject } from '../../capture/project-card.ts';
import { claimKey, rejectedClaims } from '../../capture/review/rejections.ts';
import { rootCommitOf } from '../../recall/projects/identity.ts';
import { type Project, projectAt } from '../../recall/projects/project.ts';
import type { UsedEvent } from '../../recall/usage/feedback.ts';
import { type Exchange, newUses } from '../../recall/usage/used.ts';
import type { MarkedNote } from '../../store/gate/audience.ts';
import { marksFrom } from '../../store/gate/inherit.ts';
import { keepAsHiddenAs } from '../../store/gate/keep-hidden.ts';
import type { View } from '../../store/gate/view.ts';
import { askGit } from '../../store/git/git.ts';
import type { IndexedNote } from '../../store/index/note-index.ts';
import { timestamp } from '../../store/note/dates.ts';
import { composeNote } from '../../store/note/frontmatter/edit.ts';
import type { Properties } from '../../store/note/frontmatter/yaml-values.ts';
import { hashOf, markedOf } from '../../store/note/note.ts';
import { textOf } from '../../store/note/properties.ts';
import type { Store } from '../../store/store.ts';
import { readIfPresent } from '../../store/system/files.ts';
import { folderFor, PathAllocator } from '../../store/write/changes.ts';
import { Edits, linkTo } from '../../store/write/edits.ts';
import { logEvents } from '../../store/write/events.ts';
import type { Archive, Noted, Reading } from './archive.ts';
import { latestExchanges } from './full-text.ts';

export interface ImportedSession {
  id: string;
  path: string;
  title: string;
  change: 'added' | 'updated';
}

/** Turns readings into the edits of one commit. */
export class ImportPlan {
  readonly edits: Edits;
  readonly sessions: ImportedSession[] = [];
  readonly held: string[] = [];
  readonly warnings: string[] = [];
  readonly noted = new Map<string, Noted>();
  /** The keys of readings whose conversation another file has more of. */
  readonly outdone: string[] = [];
  private readonly store: Store;
  private readonly view: View;
  private readonly archive: Archive;
  private readonly paths: PathAllocator;
  private readonly byId: Map<string | undefined, IndexedNote>;
  private readonly claimed = new Map<string, Project>();
  private readonly uses: UsedEvent[] = [];
  private settled?: Set<string>;
  private removals?: Promise<string | undefined>;

  constructor(store: Store, view: View, archive: Archive) {
    this.store = store;
    this.view = view;
    this.archive = archive;
    this.edits = new Edits(store, view);
    this.paths = new PathAllocator(store, view);
    // Of two notes with one id, the private one gets the new text.
    const notes = view.index.notes().toSorted((a, b) => Number(a.private ?? 0) - Number(b.private ?? 0));
    this.byId = new Map(notes.map((note) => [note.id, note]));
  }

  /** Returns the readings whose notes could not be planned. */
  async addAll(readings: Reading[]): Promise<Reading[]> {
    const failed: Reading[] = [];
    for (const reading of readings.toSorted((a, b) => (b.digest.updated ?? 0) - (a.digest.updated ?? 0))) {
      await this.add(reading).catch((error) => {
        this.warnings.push(asWarning(error));
        failed.push(reading);
      });
    }
    if (this.uses.length > 0) this.edits.add(logEvents(this.store, this.uses));
    return failed;
  }

  /** Whoever may or may not see it. */
  noteWithId(id: string): IndexedNote | undefined {
    return this.byId.get(id);
  }

  /** Gives the conversation's note, unless there is to be none. `stated` is what a trace says of itself. */
  async add({ key, digest }: Reading, stated?: Properties): Promise<MarkedNote | undefined> {
    const id = sessionId(digest.agent, digest.conversation ?? '');
    const { requests, updated } = digest;
    const known = this.archive.load<Noted>('noted', id);
    const old = this.byId.get(id);
    const isBehind = known?.key !== key && (updated ?? 0) < (known?.updated ?? old?.updated ?? 0);
    if (this.noted.has(id) || isBehind) return void this.outdone.push(key);
    const fresh = sessionNote(digest);
    const keys = digest.claims.map(({ text }) => claimKey('', inert(text)));
    const hasGoneOn = known && (known.requests < requests || (known.updated ?? 0) < (updated ?? 0));
    const before = old && this.edits.note(old.path).text;
    let home: MarkedNote | undefined = old;
    if (old) this.update(old, fresh, known, stated);
    else if (known ? hasGoneOn : !(await this.wasRemoved(id, updated))) home = await this.create(digest, stated);
    if (home && this.edits.note(home.path).text !== before) this.addUses(id, key, digest);
    const author = textOf(stated?.author ?? stated?.agent) ?? digest.agent;
    for (const [at, claim] of digest.claims.entries()) {
      // With the cache gone, the note's date tells what has been proposed before.
      const wasSeen = known
        ? known.claims.includes(keys[at] ?? '')
        : (claim.time ?? 0) < (old?.updated ?? -1000) + 1000;
      if (home && !wasSeen) await this.propose(claim, keys[at] ?? '', home, author);
    }
    if (home && !home.private && (await this.store.config()).sessions?.fullText) this.addFullText(id, key);
    if (known && known.key !== key) this.outdone.push(known.key);
    const claims = [...new Set([...(known?.claims ?? []), ...keys])];
    this.noted.set(id, { key, title: fresh.title, body: fresh.body, updated, requests, claims });
    return home;
  }

  /** Only along with a change of the note, so that weak feedback never costs a commit of its own. */
  private addUses(id: string, key: string, { conversation = '' }: Digest): void {
    const exchanges = (): Exchange[] => latestExchanges(this.archive, key);
    this.uses.push(...newUses(this.store, this.view, { id, agentsId: conversation, exchanges }));
  }

  private update(
    old: IndexedNote,
    { id, title, body, properties }: SessionNote,
    known?: Noted,
    stated?: Properties,
  ): void {
    const note = this.edits.note(old.path);
    if (!known && !stated && note.properties.updated === properties.updated) return;
    const merged = note.text.slice(0, note.bodyStart) + mergedBody(note.body, body, known?.body);
    this.edits.setText(old.path, keepAsHiddenAs(note, merged));
    const renamed = old.title === known?.title && title !== old.title ? { title } : {};
    const dated = note.properties.updated === properties.updated ? {} : { updated: properties.updated };
    this.edits.set(old.path, { ...renamed, ...dated, ...stated });
    if (this.edits.note(old.path).text !== note.text && this.view.canSee(old))
      this.sessions.push({ id, path: old.path, title: old.title, ...renamed, change: 'updated' });
  }

  private async create(digest: Digest, stated?: Properties): Promise<MarkedNote> {
    const project = await this.projectFor(digest.cwd);
    const { id, title, properties, body, path: wanted } = sessionNote(digest, project);
    const path = this.paths.claim(wanted);
    this.edits.create(path, composeNote({ ...properties, ...stated }, body));
    if (this.view.inScope({ project })) this.sessions.push({ id, path, title, change: 'added' });
    return markedOf(this.edits.note(path));
  }

  /** The view does not have this run's cards yet, so two new repositories of one name are told apart here. */
  private async projectFor(cwd: string | undefined): Promise<string | undefined> {
    const project = await projectAt(this.store, this.view, cwd);
    if (!project) return undefined;
    const identity = async ({ checkout }: Project): Promise<string | undefined> =>
      checkout.address ?? (await rootCommitOf(checkout));
    const first = this.claimed.get(project.name);
    const own = first && !project.card ? await identity(project) : undefined;
    if (first && own && own !== (await identity(first)))
      project.name += `-${project.checkout.address?.split('/').slice(0, -1).join('-') ?? own.slice(7, 14)}`;
    if (!this.claimed.has(project.name)) await claimProject(this.edits, this.paths, project);
    if (!this.claimed.has(project.name)) this.claimed.set(project.name, project);
    return project.name;
  }

  /** With the cache gone, only git knows that the user removed a note after its conversation ended. */
  async wasRemoved(id: string, updated = 0): Promise<boolean> {
    if (!this.store.repository()) return false;
    this.removals ??= askGit(this.store.root, [
      'log',
      '--diff-filter=D',
      '--name-only',
      '--format=@@%ct',
      '--',
      'sessions',
    ]);
    const removal = (await this.removals)?.split('@@').find((commit) => commit.includes(`${id}.md`));
    return removal !== undefined && (Number.parseInt(removal, 10) + 1) * 1000 > updated;
  }

  private async propose({ type, text, time }: Claim, key: string, home: MarkedNote, author: string): Promise<void> {
    const id = `said-${hashOf(`${home.project ?? ''} ${key}`)}`;
    const title = brief(text.replace(/[.!]+$/, ''), 80);
    this.settled ??= rejectedClaims(this.store);
    if (this.settled.has(key) || this.settled.has(id) || this.byId.has(id)) return;
    this.settled.add(id);
    // The agent may have saved it already, as it was asked to.
    const isTwin = (note: IndexedNote): boolean =>
      note.type !== 'session' && note.project === home.project && claimKey('', note.title) === key;
    if (this.view.index.notes().some(isTwin)) return;
    const path = this.paths.forTitle(await folderFor(this.store, home.project), title);
    const marks = marksFrom([home], (await this.store.config()).publish);
    const origin = { created: timestamp(time), author, source: linkTo(home.path), ...marks };
    this.edits.create(
      path,
      composeNote({ id, title, type, project: home.project, review: 'held', ...origin }, `${inert(text)}\n`),
    );
    if (this.view.permits({ ...home, review: 'held' })) this.held.push(path);
  }

  /** As plain text, which is no note: search, agents and publishing do not see it. */
  private addFullText(id: string, key: string): void {
    for (const [part, file] of this.archive.partFiles(key).entries()) {
      const path = `sessions/text/${id}-${part + 1}.txt`;
      this.edits.add({ path, bytes: readFileSync(file), before: readIfPresent(this.store.fileOf(path)) });
    }
  }
}
