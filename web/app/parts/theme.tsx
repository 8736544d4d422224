import type { VNode } from 'preact';
import { Cell, useCell } from '../core/cell.ts';
import { Icon } from './icon.tsx';

type Theme = 'system' | 'light' | 'dark';

const NEXT: Record<Theme, Theme> = { system: 'dark', dark: 'light', light: 'system' };
const KEY = 'sheaf-theme';

export const theme = new Cell<Theme>('system');

function apply(chosen: Theme): void {
  document.documentElement.dataset.theme = chosen;
  theme.set(chosen);
}

export function restoreTheme(): void {
  const saved = localStorage.getItem(KEY);
  if (saved === 'light' || saved === 'dark') apply(saved);
}

export function ThemeSwitch(): VNode {
  const current = useCell(theme);
  const label = `Theme: ${current}`;
  const next = (): void => {
    apply(NEXT[current]);
    localStorage.setItem(KEY, NEXT[current]);
  };
  return (
    <button type="button" class="quiet" aria-label={label} title={label} onClick={next}>
      <Icon name={current} />
    </button>
  );
}
