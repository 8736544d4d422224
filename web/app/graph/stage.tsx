import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { useCell } from '../core/cell.ts';
import { navigate, noteHref, setQuery } from '../core/router.ts';
import { theme } from '../parts/theme.tsx';
import type { Model } from './model.ts';
import { Scene } from './scene.ts';

const MOST_NAMED = 8;

export function Stage({ model, chosen, lit }: { model: Model; chosen: string; lit?: Set<string> }): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const scene = useRef<Scene>(null);
  useLayoutEffect(() => {
    if (!canvas.current) return;
    scene.current = new Scene(canvas.current, {
      choose: (path) => setQuery('note', path),
      open: (path) => navigate(noteHref(path)),
    });
    return () => scene.current?.stop();
  }, []);
  useLayoutEffect(() => scene.current?.show(model), [model]);
  useLayoutEffect(() => scene.current?.mark(chosen, lit), [chosen, lit, useCell(theme)]);
  return (
    <div class="stage">
      <canvas
        ref={canvas}
        role="img"
        aria-label="The notes and their links. The list beside it leads to the same notes."
      />
      <div class="zoom">
        <button type="button" aria-label="Zoom in" onClick={() => scene.current?.zoom(1.5)}>
          +
        </button>
        <button type="button" aria-label="Zoom out" onClick={() => scene.current?.zoom(1 / 1.5)}>
          −
        </button>
        <button type="button" onClick={() => scene.current?.fit()}>
          Fit
        </button>
      </div>
      <ul class="legend" aria-label="Colours">
        {model.groups.size > MOST_NAMED && <li>{model.groups.size} types or folders, in repeating colours</li>}
        {(model.groups.size > MOST_NAMED ? [] : [...model.groups]).map(([name, tone]) => (
          <li key={name} data-tone={tone}>
            {name}
          </li>
        ))}
        {[...model.linkTypes].slice(0, MOST_NAMED).map(([name, tone]) => (
          <li key={`link ${name}`} class="line" data-tone={tone}>
            {name}
          </li>
        ))}
      </ul>
    </div>
  );
}
