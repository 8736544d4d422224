const UNITS = [
  ['day', 86_400_000],
  ['hour', 3_600_000],
  ['minute', 60_000],
] as const;
const MONTH = 30 * 86_400_000;

/** An age for what is recent, else a date. */
export function when(date: string | undefined): string {
  const time = Date.parse(date ?? '');
  if (Number.isNaN(time)) return '';
  const age = Date.now() - time;
  if (Math.abs(age) > MONTH) return new Date(time).toLocaleDateString('en', { dateStyle: 'medium' });
  const unit = UNITS.find(([, length]) => Math.abs(age) >= length);
  return unit ? new Intl.RelativeTimeFormat('en').format(-Math.trunc(age / unit[1]), unit[0]) : 'just now';
}

export function folderOf(path: string): string {
  return path.split('/').slice(0, -1).join(' / ');
}
