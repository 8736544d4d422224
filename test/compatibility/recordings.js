import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';

export const RELEASES_FOLDER = join(import.meta.dirname, 'releases');
/** The package under test, with its `dist/`. */
export const TODAY = join(import.meta.dirname, '..', '..');

/** Each recorded release. `outputs` holds its outcomes by the part of the scenario, and then by the call. */
export function releases() {
  return readdirSync(RELEASES_FOLDER).map((version) => {
    const fixtures = join(RELEASES_FOLDER, version);
    const read = (...path) => readFileSync(join(fixtures, ...path), 'utf8');
    const parts = readdirSync(join(fixtures, 'outputs'));
    return {
      version,
      fixtures,
      surface: read('surface.txt'),
      outputs: Object.fromEntries(parts.map((file) => [basename(file, '.json'), JSON.parse(read('outputs', file))])),
      storedAnswers: JSON.parse(read('stored-answers.json')),
    };
  });
}
