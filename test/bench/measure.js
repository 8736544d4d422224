import { execFileSync, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const BINARY = fileURLToPath(new URL('../../dist/sheaf.cjs', import.meta.url));

export function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)];
}

export async function timed(work) {
  const start = performance.now();
  const result = await work();
  return { ms: performance.now() - start, result };
}

/** The median time of `ask` over the questions, each asked once. */
export async function medianOver(questions, ask) {
  const times = [];
  for (const question of questions) times.push((await timed(() => ask(question))).ms);
  return median(times);
}

export function peakMegabytes() {
  return process.resourceUsage().maxRSS / 1024;
}

/** Runs an exported function in a new process, so that its memory and warm-up are its own. */
export function inNewProcess(moduleUrl, name, ...args) {
  const call = `(await import(${JSON.stringify(moduleUrl)})).${name}(...JSON.parse(process.argv[1]))`;
  const script = `console.log(JSON.stringify(await ${call})); process.exit(0);`;
  const flags = ['--expose-gc', '--input-type=module', '-e', script, JSON.stringify(args)];
  return JSON.parse(execFileSync(process.execPath, flags, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }));
}

export function run(command, args, options) {
  const start = performance.now();
  const { status, stderr } = spawnSync(command, args, { maxBuffer: 1 << 28, ...options });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed: ${stderr}`);
  return performance.now() - start;
}

export function sheaf(args, options) {
  return run(process.execPath, [BINARY, ...args], options);
}

/** Medians of a command and of `node -e 0`, taken in turns so that drift hits both. */
export function againstNode(items, runOne) {
  const pairs = items.map((item, index) => [runOne(item, index), run(process.execPath, ['-e', '0'])]);
  return [median(pairs.map(([ours]) => ours)), median(pairs.map(([, bare]) => bare))];
}

const shown = (number) =>
  Number(number.toPrecision(Math.abs(number) >= 1000 ? 6 : 3))
    .toFixed(Math.abs(number) >= 1000 ? 0 : 3)
    .replace(/\.0+$|(\.\d*?)0+$/, '$1');

export function report(measure, value, unit = '', { atMost, atLeast, detail } = {}) {
  const isMet = value <= (atMost ?? Infinity) && value >= (atLeast ?? -Infinity);
  const bound = atMost === undefined ? `≥ ${atLeast}` : `≤ ${shown(atMost)}`;
  const verdict = (atMost ?? atLeast) === undefined ? '' : `${isMet ? 'met' : 'MISSED'} (${bound})`;
  console.log(
    `  ${measure.padEnd(52)}${`${shown(value)} ${unit}`.padEnd(12)}${verdict.padEnd(18)}${detail ?? ''}`.trimEnd(),
  );
}

export function reportRatio(measure, [ours, theirs], atMost, unit = 'ms') {
  report(measure, ours / theirs, '×', { atMost, detail: `${shown(ours)} against ${shown(theirs)} ${unit}` });
}
