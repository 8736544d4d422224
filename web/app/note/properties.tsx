import { type ComponentChildren, Fragment, type VNode } from 'preact';
import type { LinksResult } from '../../../lib/recall/graph/links.ts';
import { noteHref, withQuery } from '../core/router.ts';

interface Props {
  frontmatter: Record<string, unknown>;
  links?: LinksResult;
}

function valueView(key: string, value: unknown, links?: LinksResult): ComponentChildren {
  const text = typeof value === 'object' ? JSON.stringify(value) : String(value);
  if (key === 'tags')
    return (
      <a class="tag" href={withQuery('/search', { tag: text })}>
        #{text}
      </a>
    );
  if (/^\d{4}-\d\d-\d\dT/.test(text) && Date.parse(text))
    return new Date(text).toLocaleString('en', { dateStyle: 'medium', timeStyle: 'short' });
  const [, target, alias] = /^\[\[([^#|]+)[^|]*(?:\|(.+))?\]\]$/.exec(text) ?? [];
  if (!target && (key === 'type' || key === 'project'))
    return <a href={withQuery('/search', { [key]: text })}>{text}</a>;
  const path = links?.outgoing.find((link) => link.property && link.target === target)?.path;
  return path?.endsWith('.md') ? <a href={noteHref(path)}>{alias ?? target?.split('/').at(-1)}</a> : text;
}

export function Properties({ frontmatter, links }: Props): VNode | null {
  const entries = Object.entries(frontmatter).filter(([key, value]) => key !== 'title' && value !== null);
  if (entries.length === 0) return null;
  return (
    <section>
      <h2>Properties</h2>
      <dl class="facts">
        {entries.map(([key, value]) => (
          <Fragment key={key}>
            <dt>{key}</dt>
            <dd>
              {[value].flat().map((one, at) => (
                <span key={at}>{valueView(key, one, links)}</span>
              ))}
            </dd>
          </Fragment>
        ))}
      </dl>
    </section>
  );
}
