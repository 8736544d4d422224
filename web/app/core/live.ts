import { Cell } from './cell.ts';

/** Goes up whenever what is on screen may be out of date. */
export const revision = new Cell(0);
export const connection = new Cell<'new' | 'open' | 'lost'>('new');

export function refresh(): void {
  revision.set(revision.value + 1);
}

export function watchVault(): void {
  let events: EventSource | undefined;
  // A browser allows six connections to a host, so a hidden tab gives its own back.
  const follow = (): void => {
    events?.close();
    if (document.hidden) return;
    events = new EventSource('/v1/events');
    events.addEventListener('change', refresh);
    events.addEventListener('error', () => connection.set('lost'));
    events.addEventListener('ready', () => {
      // Files may have changed while nobody listened.
      if (connection.value !== 'new') refresh();
      connection.set('open');
    });
  };
  document.addEventListener('visibilitychange', () => {
    if (document.hidden) connection.set('open');
    follow();
  });
  follow();
}
