import type { ComponentChildren, VNode } from 'preact';
import type { Hit } from '../../../lib/recall/search/hit.ts';
import type { ListedNote } from '../../../lib/recall/search/listing.ts';
import { folderOf, when } from '../core/format.ts';
import { noteHref, withQuery } from '../core/router.ts';

function highlighted({ snippet, highlights }: Hit): ComponentChildren[] {
  const parts: ComponentChildren[] = [];
  let done = 0;
  for (const [start, end] of highlights) {
    parts.push(snippet.slice(done, start), <mark>{snippet.slice(start, end)}</mark>);
    done = end;
  }
  return [...parts, snippet.slice(done)];
}

function Why({ hit: { explain = {}, score } }: { hit: Hit }): VNode {
  const shares = Object.entries(explain)
    .filter(([, share]) => Math.abs(share) >= 0.005)
    .sort((a, b) => b[1] - a[1]);
  const most = Math.max(...shares.map(([, share]) => Math.abs(share)));
  return (
    <details class="why">
      <summary>Why it ranked · {score.toFixed(2)}</summary>
      {shares.map(([signal, share]) => (
        <div key={signal}>
          <span>{signal}</span>
          <i data-negative={share < 0} style={{ width: `${(Math.abs(share) / most) * 100}%` }} />
          <span>
            {share > 0 && '+'}
            {share.toFixed(2)}
          </span>
        </div>
      ))}
    </details>
  );
}

export function HitView({ note }: { note: ListedNote | Hit }): VNode {
  const { path, title, type, tags, status, review, created } = note;
  const hit = 'snippet' in note ? note : undefined;
  const heading = hit?.heading !== title && hit?.heading;
  return (
    <article class="hit">
      <h2>
        <a href={noteHref(path) + (heading ? `#${encodeURIComponent(heading)}` : '')}>
          {title}
          {heading && <small> › {heading}</small>}
        </a>
      </h2>
      {hit && <p>{highlighted(hit)}</p>}
      <div class="meta">
        {[type !== 'note' && type, status, review].filter(Boolean).map((kind) => (
          <span key={kind} class="badge" data-kind={kind}>
            {kind}
          </span>
        ))}
        {[folderOf(path), when(created)].filter(Boolean).join(' · ')}
        {tags.slice(0, 5).map((tag) => (
          <a key={tag} class="tag" href={withQuery('/search', { tag })}>
            #{tag}
          </a>
        ))}
        {hit && <Why hit={hit} />}
      </div>
    </article>
  );
}
