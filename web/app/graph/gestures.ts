import type { Point } from './camera.ts';

export interface Gestures {
  pan(x: number, y: number): void;
  zoom(factor: number, around?: Point): void;
  hover(at?: Point): void;
  tap(at: Point): void;
  open(at: Point): void;
}

/** A press that moves fewer pixels than this is a tap. */
const SLOP = 6;

export function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

/** Mouse, pen and touch alike: one pointer drags, and two pinch. */
export function listen(canvas: HTMLCanvasElement, on: Gestures, signal: AbortSignal): void {
  const pressed = new Map<number, Point>();
  let travelled = 0;
  const pointOf = ({ offsetX, offsetY }: MouseEvent): Point => ({ x: offsetX, y: offsetY });
  const handle = <Name extends keyof HTMLElementEventMap>(
    name: Name,
    handler: (event: HTMLElementEventMap[Name]) => void,
  ): void => canvas.addEventListener(name, handler, { signal, passive: false });

  handle('pointerdown', (event) => {
    canvas.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, pointOf(event));
    travelled = pressed.size > 1 ? SLOP : 0;
  });
  handle('pointermove', (event) => {
    const [before, now] = [pressed.get(event.pointerId), pointOf(event)];
    if (!before) return on.hover(now);
    const other = [...pressed.values()].find((point) => point !== before);
    pressed.set(event.pointerId, now);
    travelled += distance(before, now);
    if (other) on.zoom(distance(now, other) / (distance(before, other) || 1), other);
    else on.pan(now.x - before.x, now.y - before.y);
  });
  handle('pointerup', (event) => {
    if (pressed.delete(event.pointerId) && travelled < SLOP) on.tap(pointOf(event));
  });
  handle('pointercancel', ({ pointerId }) => pressed.delete(pointerId));
  handle('pointerleave', () => on.hover());
  handle('dblclick', (event) => on.open(pointOf(event)));
  handle('wheel', (event) => {
    event.preventDefault();
    // A trackpad's pinch comes as small steps with Ctrl.
    on.zoom(Math.exp(-event.deltaY * (event.ctrlKey ? 0.01 : 0.002)), pointOf(event));
  });
}
