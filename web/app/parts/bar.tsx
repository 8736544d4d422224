import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { useKeys } from '../core/keys.ts';
import { navigate, noteHref } from '../core/router.ts';
import { may, type Status } from '../core/status.ts';
import { Icon } from './icon.tsx';
import { NotePicker } from './note-picker.tsx';
import { ThemeSwitch } from './theme.tsx';

const PAGES = [
  { href: '/', name: 'Overview', icon: 'overview' },
  { href: '/search', name: 'Search', icon: 'search' },
  { href: '/graph', name: 'Graph', icon: 'graph' },
  { href: '/review', name: 'Review', icon: 'review' },
] as const;

export function Bar({ status, pathname }: { status?: Status; pathname: string }): VNode {
  const [isPicking, setPicking] = useState(false);
  const pages = PAGES.filter(({ href }) => href !== '/review' || (status && may(status, 'maintainer')));
  useKeys({
    '/': () =>
      pathname === '/search' ? document.querySelector<HTMLElement>('main input')?.focus() : navigate('/search'),
  });
  useLayoutEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      if (event.key !== 'k' || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      setPicking(true);
    };
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  }, []);
  return (
    <header class="bar">
      <a class="brand" href="/">
        <img src="/assets/icon.svg" alt="" width={24} height={24} />
        Sheaf
      </a>
      <nav aria-label="Pages">
        {pages.map(({ href, name, icon }) => (
          <a key={href} href={href} aria-current={href === pathname ? 'page' : undefined}>
            <Icon name={icon} />
            {name}
            {href === '/review' && Boolean(status?.review) && <span class="count">{status?.review}</span>}
          </a>
        ))}
      </nav>
      <button type="button" class="opener" onClick={() => setPicking(true)}>
        Open a note <kbd>{/Mac|iP/.test(navigator.platform) ? '⌘K' : 'Ctrl K'}</kbd>
      </button>
      <ThemeSwitch />
      {isPicking && (
        <NotePicker
          label="Open a note by title"
          onPick={(path) => navigate(noteHref(path))}
          onClose={() => setPicking(false)}
        />
      )}
    </header>
  );
}
