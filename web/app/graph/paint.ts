import type { Camera, Point } from './camera.ts';
import { type Dot, type Line, type Model, otherEnd, TONES, type Tone } from './model.ts';

export type Palette = Record<Tone | 'text' | 'background', string>;

export interface Frame {
  model: Model;
  camera: Camera;
  palette: Palette;
  /** The note under the pointer, else the chosen one. */
  focus?: Dot;
  /** A query's hits. */
  lit?: Set<string>;
  /** While things move, only a sample of the lines is drawn. */
  isMoving: boolean;
}

type Pen = CanvasRenderingContext2D;

const LINES_WHILE_MOVING = 2500;
const MOST_LABELS = 70;

/** A canvas cannot read `light-dark()`, so an element resolves each token. */
export function paletteOf(element: HTMLElement): Palette {
  const entries = [...TONES, 'muted', 'text', 'background'].map((name) => {
    element.style.color = `var(--${name})`;
    return [name, getComputedStyle(element).color];
  });
  return Object.fromEntries(entries);
}

export function radiusOf(dot: Dot, { scale }: Camera): number {
  return Math.max(1, dot.radius * Math.min(scale, Math.sqrt(scale)));
}

function paintLine(pen: Pen, { from, to, type }: Line, { camera, palette, model }: Frame, alpha: number): void {
  const [start, end] = [camera.toScreen(from), camera.toScreen(to)];
  if (!camera.sees(start) && !camera.sees(end)) return;
  pen.globalAlpha = type ? Math.min(1, alpha * 3) : alpha;
  pen.strokeStyle = palette[model.linkTypes.get(type ?? '') ?? 'muted'];
  pen.beginPath();
  pen.moveTo(start.x, start.y);
  pen.lineTo(end.x, end.y);
  if (type) {
    const angle = Math.atan2(end.y - start.y, end.x - start.x);
    const back = (from: Point, length: number, turn = 0): Point => ({
      x: from.x - length * Math.cos(angle + turn),
      y: from.y - length * Math.sin(angle + turn),
    });
    const tip = back(end, radiusOf(to, camera) + 2);
    for (const wing of [0.45, -0.45].map((turn) => back(tip, Math.min(8, 8 * camera.scale), turn))) {
      pen.moveTo(tip.x, tip.y);
      pen.lineTo(wing.x, wing.y);
    }
  }
  pen.stroke();
}

function paintDot(pen: Pen, dot: Dot, { camera, palette, lit, focus }: Frame, alpha: number): void {
  const place = camera.toScreen(dot);
  if (!camera.sees(place)) return;
  const disc = (radius: number, opacity: number): void => {
    pen.globalAlpha = opacity;
    pen.beginPath();
    pen.arc(place.x, place.y, radius, 0, Math.PI * 2);
    pen.fill();
  };
  pen.fillStyle = palette[dot.tone];
  if (dot === focus || lit?.has(dot.path)) disc(radiusOf(dot, camera) + 6, 0.25);
  disc(Math.max(radiusOf(dot, camera), lit?.has(dot.path) ? 3.5 : 0), alpha);
}

/** The first to ask for a place gets it, so that labels never overlap. */
function paintLabels(pen: Pen, dots: Dot[], { camera, palette, focus }: Frame): void {
  const taken: (Point & { width: number })[] = [];
  const label = (text: string, { x: wanted, y }: Point, colour: string): void => {
    const { width } = pen.measureText(text);
    const x = Math.max(width / 2 + 4, Math.min(wanted, camera.width - width / 2 - 4));
    if (taken.some((other) => Math.abs(other.y - y) < 17 && Math.abs(other.x - x) < (other.width + width) / 2 + 6))
      return;
    taken.push({ x, y, width });
    pen.fillStyle = colour;
    pen.strokeText(text, x, y);
    pen.fillText(text, x, y);
  };
  Object.assign(pen, {
    globalAlpha: 1,
    lineWidth: 3,
    lineJoin: 'round',
    textAlign: 'center',
    strokeStyle: palette.background,
    font: '12px Inter, system-ui, sans-serif',
  });
  for (const dot of dots.filter((one) => camera.sees(camera.toScreen(one))).slice(0, MOST_LABELS)) {
    const { x, y } = camera.toScreen(dot);
    const title = dot !== focus && dot.title.length > 28 ? `${dot.title.slice(0, 27)}…` : dot.title;
    label(title, { x, y: y + radiusOf(dot, camera) + 14 }, palette.text);
  }
  for (const { from, to, type } of focus?.lines ?? []) {
    if (type) label(type, camera.toScreen({ x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 }), palette.muted);
  }
}

export function paint(pen: Pen, frame: Frame): void {
  const { model, camera, focus, lit, isMoving } = frame;
  const near = focus ? [focus, ...focus.lines.map((line) => otherEnd(line, focus))] : [];
  const bright = new Set([...near, ...model.dots.filter(({ path }) => lit?.has(path))]);
  const isDimmed = Boolean(focus || lit);
  const isCrowded = model.lines.length > LINES_WHILE_MOVING;
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, camera.width, camera.height);

  // Lines of one device pixel take a far quicker path through the rasterizer.
  pen.lineWidth = isCrowded ? 1 / devicePixelRatio : 1;
  const stride = isCrowded && (isMoving || isDimmed) ? Math.ceil(model.lines.length / LINES_WHILE_MOVING) : 1;
  model.lines.forEach((line, at) => {
    if (at % stride === 0) paintLine(pen, line, frame, isDimmed || isCrowded ? 0.09 : 0.3);
  });
  for (const dot of model.dots) if (!bright.has(dot)) paintDot(pen, dot, frame, isDimmed ? 0.2 : 1);
  pen.lineWidth = 1.25;
  for (const line of focus?.lines ?? []) paintLine(pen, line, frame, 0.6);
  for (const dot of bright) paintDot(pen, dot, frame, 1);
  if (isDimmed || camera.scale > 0.35) paintLabels(pen, isDimmed ? [...bright] : model.dots, frame);
}
