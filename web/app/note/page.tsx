import type { VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { encodePath } from '../../../lib/base/paths.ts';
import type { Rendered } from '../../../lib/publish/render/types.ts';
import type { LinksResult } from '../../../lib/recall/graph/links.ts';
import type { ShowResult } from '../../../lib/recall/show.ts';
import { useData } from '../core/data.ts';
import { folderOf } from '../core/format.ts';
import { decoded, navigate, noteHref, useTitle, withQuery } from '../core/router.ts';
import { may, type Status } from '../core/status.ts';
import { NoteRows } from '../parts/rows.tsx';
import { Loaded } from '../parts/states.tsx';
import { hasDraft } from './drafts.ts';
import { Editor } from './editor.tsx';
import { History } from './history.tsx';
import { Properties } from './properties.tsx';

type Note = ShowResult & Rendered;

interface Props {
  path: string;
  url: URL;
  status: Status;
}

function Reading({ note, anchor, links }: { note: Note; anchor: string; links?: LinksResult }): VNode {
  // The browser looked for the anchor before the note had loaded. A search hit names its heading by its text.
  useLayoutEffect(() => {
    const id = note.headings.find(({ text }) => text === anchor)?.id;
    (document.getElementById(anchor) ?? document.getElementById(id ?? ''))?.scrollIntoView();
  }, [anchor]);
  return (
    <>
      {/* The only HTML that the dashboard inserts: the renderer has sanitized it. */}
      <div class="prose" dangerouslySetInnerHTML={{ __html: note.html }} />
      {links && (
        <section class="backlinks">
          <h2>Linked from</h2>
          <NoteRows
            notes={links.incoming}
            detail={({ path, property }) => property ?? folderOf(path)}
            none="No note links here."
          />
        </section>
      )}
    </>
  );
}

function Contents({ note: { headings } }: { note: Note }): VNode {
  const top = Math.min(...headings.map(({ depth }) => depth));
  return (
    <nav class="contents" aria-label="On this page">
      <h2>On this page</h2>
      {headings.map(({ id, depth, text }) => (
        <a key={id} class="entry" href={`#${encodeURIComponent(id)}`} data-level={Math.min(depth - top, 2)}>
          {text}
        </a>
      ))}
    </nav>
  );
}

export function NotePage({ path, url, status }: Props): VNode {
  const shown = useData<Note>(`/notes/${encodePath(path)}?html=true`);
  const links = useData<LinksResult>(shown.data && withQuery('/links', { note: shown.data.path })).data;
  const views = { read: true, edit: may(status, 'contributor'), history: Boolean(status.git) };
  const offered = Object.entries(views).flatMap(([name, isOffered]) => (isOffered ? [name] : []));
  const view = offered.find((name) => name === url.searchParams.get('view')) ?? 'read';
  const hrefOf = (name: string): string => withQuery(noteHref(path), { view: name === 'read' ? undefined : name });
  useTitle(shown.data?.title ?? path);

  const page = (note: Note): VNode => (
    <div class="page note">
      <article>
        <p class="muted folder">{folderOf(note.path) || 'Notes'}</p>
        <h1 class="title" id={note.titleId}>
          {note.title}
        </h1>
        <nav class="tabs" aria-label="This note">
          {offered.map((name) => (
            <a key={name} class="tab" href={hrefOf(name)} aria-current={name === view ? 'page' : undefined}>
              {name}
            </a>
          ))}
          <a href={withQuery('/graph', { note: note.path })}>In the graph</a>
          {status.path && (
            <a href={`obsidian://open?path=${encodeURIComponent(`${status.path}/${note.path}`)}`}>Open in Obsidian</a>
          )}
        </nav>
        {shown.error?.status === 404 && (
          <p class="notice" role="alert">
            This note has been moved or removed. This is its last text.
          </p>
        )}
        {view === 'read' && hasDraft(note.path) && (
          <p class="notice">
            You have <a href={hrefOf('edit')}>unsaved changes</a>.
          </p>
        )}
        {view === 'read' && <Reading note={note} anchor={decoded(url.hash.slice(1))} links={links} />}
        {view === 'edit' && <Editor note={note} onClose={() => navigate(hrefOf('read'))} />}
        {view === 'history' && <History note={note} status={status} />}
      </article>
      <aside aria-label="About this note">
        <Properties frontmatter={note.frontmatter} links={links} />
        {view === 'read' && note.headings.length > 1 && <Contents note={note} />}
      </aside>
    </div>
  );
  return <Loaded from={shown}>{page}</Loaded>;
}
