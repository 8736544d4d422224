import { attempt } from '../../lib/base/attempt.ts';
import { encodePath } from '../../lib/base/paths.ts';
import { LinkedNotes } from '../../lib/publish/render/linked-notes.ts';
import { type Rendered, renderNote } from '../../lib/publish/render/render.ts';
import type { ShowResult } from '../../lib/recall/show.ts';
import { canSeeAttachment } from '../../lib/store/gate/attachments.ts';
import { openNote } from '../../lib/store/gate/open.ts';
import { resolverOf } from '../../lib/store/links/link-graph.ts';
import type { Store } from '../../lib/store/store.ts';

/** A note as HTML whose links lead into the dashboard. What is out of the visitor's sight shows as unresolved. */
export async function rendered(store: Store, { path, title, body }: ShowResult): Promise<Rendered> {
  const view = await store.current();
  const hrefOf = (file: string): string | undefined => {
    if (view.noteAt(file)) return `/note/${encodePath(file)}`;
    return canSeeAttachment(view, file) ? `/v1/attachments/${encodePath(file)}` : undefined;
  };
  return renderNote(
    { path, title, markdown: body },
    {
      hrefOf,
      resolve(link, from) {
        const file = resolverOf(view).resolve(link, from);
        return file && hrefOf(file) ? file : undefined;
      },
      notes: new LinkedNotes((file) => {
        const note = view.noteAt(file);
        return note && attempt(() => openNote(store, view, note).visible);
      }),
      tagHref: (tag) => `/search?tag=${encodeURIComponent(tag)}`,
    },
  );
}
