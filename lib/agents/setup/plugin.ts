import { readFileSync } from 'node:fs';
import { attempt } from '../../base/attempt.ts';
import { SheafError } from '../../base/errors.ts';
import { packagePath } from '../../store/system/places.ts';
import type { Launch } from './entries.ts';

const FIRST_WORDS = '// Written by sheaf setup';
const LAUNCH_LINE = /^const LAUNCH = (.*);$/m;

/** OpenCode has no hooks in its settings, but loads a script that can run them. Without a launch, it is removed. */
export function editPlugin(text: string, file: string, launch?: Launch): string {
  const isOwn = text.startsWith(FIRST_WORDS);
  if (!launch) return isOwn ? '' : text;
  if (text && !isOwn)
    throw new SheafError(
      'exists',
      `${file} is a plugin that set-up did not write.`,
      'Rename it, then run sheaf setup again.',
    );
  const template = readFileSync(packagePath('templates', 'opencode', 'plugin.js'), 'utf8').replaceAll('\r\n', '\n');
  return template.replace(LAUNCH_LINE, () => `const LAUNCH = ${JSON.stringify(launch)};`);
}

/** What an installed plugin runs. */
export function launchIn(text: string): Launch | undefined {
  return attempt(() => JSON.parse(LAUNCH_LINE.exec(text)?.[1] ?? ''));
}
