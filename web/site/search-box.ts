import { counted } from '../../lib/base/strings.ts';
import { sayNearest } from '../../lib/engine/rank/nearest.ts';
import type { Finder } from './finder.ts';
import { hitView } from './hit-view.ts';

/** A combobox: focus stays in the input while the arrow keys choose a hit. */
export class SearchBox {
  private readonly box: HTMLElement;
  private readonly find: Finder;
  private readonly input: HTMLInputElement;
  private readonly panel: HTMLElement;
  private readonly list: HTMLElement;
  private readonly status: HTMLElement;
  private options: HTMLAnchorElement[] = [];
  private selected = 0;
  /** Counts searches, so that a slow answer cannot replace a later one. */
  private latest = 0;
  private pending: Promise<void> = Promise.resolve();

  constructor(box: HTMLElement, find: Finder) {
    this.box = box;
    this.find = find;
    this.input = box.querySelector('input') as HTMLInputElement;
    this.panel = box.querySelector('.search-panel') as HTMLElement;
    this.list = box.querySelector('[role=listbox]') as HTMLElement;
    this.status = box.querySelector('[role=status]') as HTMLElement;
  }

  listen(): void {
    for (const name of ['input', 'focus']) {
      this.input.addEventListener(name, () => {
        this.pending = this.search();
      });
    }
    this.input.addEventListener('keydown', (event) => this.onKey(event));
    this.input.addEventListener('blur', () => this.close());
    // Keeps the focus, or the panel would close before the click lands.
    this.panel.addEventListener('mousedown', (event) => event.preventDefault());
    this.list.addEventListener('click', () => this.input.blur());
    document.addEventListener('keydown', (event) => {
      if (event.key !== '/' || event.target === this.input || event.metaKey || event.ctrlKey) return;
      event.preventDefault();
      this.input.focus();
      this.input.select();
    });
  }

  private onKey(event: KeyboardEvent): void {
    if (event.isComposing) return;
    if (event.key === 'ArrowDown') this.select(this.selected + 1);
    else if (event.key === 'ArrowUp') this.select(this.selected - 1);
    else if (event.key === 'Enter') void this.pending.then(() => this.options[this.selected]?.click());
    else if (event.key === 'Escape') {
      if (this.panel.hidden) this.input.value = '';
      this.close();
    } else return;
    event.preventDefault();
  }

  private async search(): Promise<void> {
    if (this.input.value.trim() === '') return this.close();
    const turn = ++this.latest;
    const { hits, nearest } = (await this.find(this.input.value).catch(() => undefined)) ?? {};
    if (turn !== this.latest) return;
    this.box.classList.toggle('failed', !hits);
    this.show(hits?.map(hitView) ?? []);
    this.panel.hidden = false;
    if (!hits) this.status.textContent = 'Search could not load. Check your connection, then type again.';
    else if (hits.length === 0) this.status.textContent = 'No notes match.';
    else this.status.textContent = `${sayNearest(nearest)} ${counted(hits.length, 'result')}`.trim();
  }

  private show(options: HTMLAnchorElement[]): void {
    this.options = options;
    this.list.replaceChildren(...options);
    this.list.hidden = options.length === 0;
    this.input.setAttribute('aria-expanded', String(options.length > 0));
    this.input.removeAttribute('aria-activedescendant');
    this.select(0);
  }

  private select(at: number): void {
    const { length } = this.options;
    if (length === 0) return;
    this.selected = (at + length) % length;
    this.options.forEach((option, index) => {
      option.setAttribute('aria-selected', String(index === this.selected));
      if (index !== this.selected) return;
      this.input.setAttribute('aria-activedescendant', option.id);
      option.scrollIntoView({ block: 'nearest' });
    });
  }

  private close(): void {
    this.latest++;
    this.show([]);
    this.panel.hidden = true;
  }
}
