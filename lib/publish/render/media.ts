import type { Element } from 'hast';
import { element } from './tree.ts';

const KINDS = {
  img: /\.(?:png|jpe?g|gif|webp|avif|bmp|ico|svg)$/i,
  audio: /\.(?:mp3|wav|m4a|ogg|flac|opus)$/i,
  video: /\.(?:mp4|webm|ogv|mov|mkv)$/i,
};

export function mediaKind(path: string): string | undefined {
  return Object.entries(KINDS).find(([, pattern]) => pattern.test(path))?.[0];
}

/** `label` is `alt`, `100`, `100x80` or `alt|100x80`. */
export function mediaElement(kind: string, src: string, label: string): Element {
  const size = /(?:^|\\?\|)\s*(\d+)(?:x(\d+))?$/.exec(label);
  const [, width, height] = size ?? [];
  const alt = label.slice(0, size?.index).trim();
  if (kind === 'img') return element('img', { src, alt, width, height, loading: 'lazy' });
  return element(kind, { src, width, controls: true, preload: 'metadata', ariaLabel: alt || undefined });
}

/** Whether a browser shows the file, and cannot run it. */
export function isSafeToServe(path: string): boolean {
  return mediaKind(path) !== undefined || /\.pdf$/i.test(path);
}
