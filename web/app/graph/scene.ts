import { Camera, type Point } from './camera.ts';
import { distance, listen } from './gestures.ts';
import type { LayoutRequest, LayoutStep } from './layout-worker.ts';
import { type Dot, type Model, otherEnd } from './model.ts';
import { paint, paletteOf, radiusOf } from './paint.ts';

interface Listeners {
  choose(path: string): void;
  open(path: string): void;
}

const REST_AFTER = 250;
const REACH = 10;

/** The canvas of the graph. It draws outside preact, and only when something has changed. */
export class Scene {
  private readonly canvas: HTMLCanvasElement;
  private readonly camera = new Camera();
  private readonly stopping = new AbortController();
  private readonly resizes = new ResizeObserver(() => this.resize());
  private worker?: Worker;
  /** Set once it has a layout. */
  private model?: Model;
  private chosen = '';
  private lit?: Set<string>;
  private hovered?: Dot;
  /** Until the user moves the camera, it keeps what matters in view. */
  private isFollowing = true;
  private frame = 0;
  private rest = 0;

  constructor(canvas: HTMLCanvasElement, on: Listeners) {
    this.canvas = canvas;
    const { signal } = this.stopping;
    const open = (at: Point): void => {
      const dot = this.dotAt(at);
      if (dot) on.open(dot.path);
    };
    const tap = (at: Point): void => {
      // The camera stays, so that a second click meets the same note.
      this.isFollowing = false;
      this.chosen = this.dotAt(at)?.path ?? '';
      on.choose(this.chosen);
      this.draw();
    };
    listen(
      canvas,
      {
        pan: (x, y) => this.pan(x, y),
        zoom: (factor, around) => this.zoom(factor, around),
        hover: (at) => this.hover(at),
        tap,
        open,
      },
      signal,
    );
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.draw(), { signal });
    this.resizes.observe(canvas);
  }

  /** Notes that were there before start from their places. */
  show(model: Model): void {
    const nodes = model.dots.map(({ path }) => {
      const { x, y } = this.model?.byPath.get(path) ?? {};
      return { x, y };
    });
    const links = model.lines.map(({ from, to }) => ({ source: from.index, target: to.index }));
    this.worker?.terminate();
    this.worker = new Worker('/assets/layout.js', { type: 'module' });
    this.canvas.setAttribute('aria-busy', 'true');
    this.worker.onmessage = ({ data: { places, isSettled } }: MessageEvent<LayoutStep>) => {
      for (const dot of model.dots) [dot.x, dot.y] = [places[dot.index * 2] ?? 0, places[dot.index * 2 + 1] ?? 0];
      if (this.model !== model) this.hovered = undefined;
      this.model = model;
      this.canvas.setAttribute('aria-busy', String(!isSettled));
      this.draw();
    };
    this.worker.postMessage({ nodes, links } satisfies LayoutRequest);
  }

  mark(chosen: string, lit?: Set<string>): void {
    if (chosen !== this.chosen) this.isFollowing = true;
    [this.chosen, this.lit] = [chosen, lit];
    this.draw();
  }

  zoom(factor: number, around?: Point): void {
    this.isFollowing = false;
    this.camera.zoom(factor, around);
    this.draw();
  }

  fit(): void {
    this.isFollowing = true;
    this.draw();
  }

  /** A quick frame now, and a full one once things rest. */
  draw(isMoving = true): void {
    cancelAnimationFrame(this.frame);
    clearTimeout(this.rest);
    const isLayingOut = this.canvas.getAttribute('aria-busy') === 'true';
    if (isMoving && !isLayingOut) this.rest = window.setTimeout(() => this.draw(false), REST_AFTER);
    this.frame = requestAnimationFrame(() => {
      const { model, camera, canvas, lit } = this;
      const pen = canvas.getContext('2d');
      if (!model || !pen) return;
      const chosen = model.byPath.get(this.chosen);
      if (this.isFollowing)
        camera.fit(chosen ? [chosen, ...chosen.lines.map((line) => otherEnd(line, chosen))] : model.dots);
      paint(pen, { model, camera, lit, isMoving, palette: paletteOf(canvas), focus: this.hovered ?? chosen });
    });
  }

  stop(): void {
    this.stopping.abort();
    this.resizes.disconnect();
    this.worker?.terminate();
    cancelAnimationFrame(this.frame);
    clearTimeout(this.rest);
  }

  private pan(x: number, y: number): void {
    this.isFollowing = false;
    this.camera.pan(x, y);
    this.draw();
  }

  private hover(at?: Point): void {
    const dot = at && this.dotAt(at);
    if (dot === this.hovered) return;
    this.hovered = dot;
    this.canvas.style.cursor = dot ? 'pointer' : '';
    this.draw();
  }

  private dotAt(at: Point): Dot | undefined {
    let best: { dot?: Dot; gap: number } = { gap: REACH };
    for (const dot of this.model?.dots ?? []) {
      const gap = distance(at, this.camera.toScreen(dot)) - radiusOf(dot, this.camera);
      if (gap < best.gap) best = { dot, gap };
    }
    return best.dot;
  }

  private resize(): void {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    Object.assign(this.camera, { width, height });
    Object.assign(this.canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    this.draw();
  }
}
