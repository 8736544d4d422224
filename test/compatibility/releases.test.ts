import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { breaksIn } from './compare/shapes.js';
import { lostNames, uncalled } from './compare/surface.js';
import { CORRECTIONS } from './corrections.js';
import { play } from './harness/play.js';
import { releases, TODAY } from './recordings.js';

// A script starts many processes, and hooks have deadlines, so only two scripts run at a time.
vi.setConfig({ maxConcurrency: 2, testTimeout: 270_000 });

const isPromised = (difference) => !Object.hasOwn(CORRECTIONS, difference);
const played = new Map();

/** Each part of the scenario is played once, however many releases it is compared with. */
function today(part) {
  if (!played.has(part)) played.set(part, play(`scenario/${part}.js`, { build: TODAY }));
  return played.get(part);
}

describe.each(releases())('release $version', ({ fixtures, surface, outputs, storedAnswers }) => {
  test('its recording calls every command, method, tool and route that it had', () => {
    expect(uncalled(surface, Object.assign({}, ...Object.values(outputs)))).toEqual([]);
  });

  test('its names, flags and arguments are all in surface.txt', () => {
    expect(lostNames(surface, readFileSync(join(import.meta.dirname, 'surface.txt'), 'utf8'))).toEqual([]);
  });

  test.concurrent.for(Object.keys(outputs))('%s gives every field with its type', async (part, { expect }) => {
    expect(breaksIn(outputs[part], await today(part)).filter(isPromised)).toEqual([]);
  });

  test.concurrent('what it stored opens whole', async ({ expect }) => {
    const answers = await play('stored/read.js', { build: TODAY, fixtures });
    for (const name of Object.keys(storedAnswers).filter(isPromised)) {
      expect.soft(answers[name], name).toMatchObject(storedAnswers[name]);
    }
  });
});
