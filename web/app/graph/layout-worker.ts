import { forceLink, forceManyBody, forceSimulation, forceX, forceY, type SimulationNodeDatum } from 'd3-force';

export interface LayoutRequest {
  /** With the place of each node that already has one. */
  nodes: SimulationNodeDatum[];
  links: { source: number; target: number }[];
}

export interface LayoutStep {
  /** x and y of each node in turn. */
  places: Float32Array;
  isSettled: boolean;
}

const TICKS = 160;
const REPORT_EVERY = 120;

// A tick of thousands of nodes takes longer than a frame, so the layout has its own thread.
addEventListener('message', ({ data: { nodes, links } }: MessageEvent<LayoutRequest>) => {
  const isUpdate = nodes.filter(({ x }) => x !== undefined).length > nodes.length * 0.9;
  const simulation = forceSimulation(nodes)
    .force('link', forceLink(links).distance(50))
    .force('charge', forceManyBody().strength(-160).theta(1.2))
    .force('x', forceX().strength(0.05))
    .force('y', forceY().strength(0.1))
    .alpha(isUpdate ? 0.1 : 1)
    .alphaDecay(1 - 0.001 ** (1 / TICKS))
    .stop();
  let reported = performance.now();
  for (let isSettled = false; !isSettled; ) {
    isSettled = simulation.tick().alpha() < 0.005;
    if (!isSettled && performance.now() - reported < REPORT_EVERY) continue;
    reported = performance.now();
    postMessage({
      places: Float32Array.from(nodes.flatMap(({ x = 0, y = 0 }) => [x, y])),
      isSettled,
    } satisfies LayoutStep);
  }
});
