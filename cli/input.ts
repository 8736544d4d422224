import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { SheafError } from '../lib/base/errors.ts';
import { decode } from '../lib/store/note/encoding.ts';
import { readYaml, TEXT_KEY } from '../lib/store/note/frontmatter/yaml-values.ts';
import { removeFolder } from '../lib/store/system/files.ts';
import { tell } from './terminal.ts';

export async function readStdin(): Promise<string> {
  return decode(await buffer(process.stdin), 'The input').text;
}

/** `-` stands for standard input. */
export async function textOrStdin(text: string | undefined): Promise<string | undefined> {
  return text === '-' ? readStdin() : text;
}

export function chosenEditor(): string | undefined {
  return process.env.VISUAL || process.env.EDITOR || undefined;
}

/** Lets the user write in their editor, and hands the text to `use`. If that fails, the draft is kept and named. */
export async function withEditor<Result>(initial: string, use: (text: string) => Promise<Result>): Promise<Result> {
  const editor = chosenEditor() ?? (process.platform === 'win32' ? 'notepad' : 'vi');
  const folder = mkdtempSync(join(tmpdir(), 'sheaf-'));
  const file = join(folder, 'note.md');
  writeFileSync(file, initial);
  let isWorthKeeping = false;
  try {
    // The editor is a command line, as for git. The path travels in a variable, so the shell never parses it.
    const command = `${editor} "${process.platform === 'win32' ? '%SHEAF_DRAFT%' : '$SHEAF_DRAFT'}"`;
    const { status } = spawnSync(command, {
      shell: true,
      stdio: ['inherit', 2, 2],
      env: { ...process.env, SHEAF_DRAFT: file },
    });
    const { text } = decode(readFileSync(file), file);
    isWorthKeeping = text !== initial && text.trim() !== '';
    if (status !== 0)
      throw new SheafError('io', `The editor (${editor}) failed, so nothing was saved.`, 'Check $VISUAL and $EDITOR.');
    const result = await use(text);
    isWorthKeeping = false;
    return result;
  } finally {
    if (isWorthKeeping) tell(`Your text is in ${file}`);
    else removeFolder(folder);
  }
}

/** A typed value as frontmatter: numbers, booleans and `[a, b]` as in YAML, and anything else as the text it is. */
export function typedValue(key: string, text: string): unknown {
  const isList = /^(?:tags|aliases)$/i.test(key);
  if (isList && !text.startsWith('['))
    return text
      .split(',')
      .map((item) => item.trim())
      .filter(Boolean);
  if (!isList && TEXT_KEY.test(key)) return text;
  if (!/^(?:true|false|-?[\d.]+|\[.*\]|\{.*\}|".*")$/s.test(text)) return text;
  const { value } = readYaml(text);
  // As numbers, 007 and 1.10 would lose digits.
  const losesDigits = typeof value === 'number' && String(value) !== text;
  return value === undefined || losesDigits ? text : value;
}

export function typedValues(pairs: Record<string, string> = {}): Record<string, unknown> {
  return Object.fromEntries(Object.entries(pairs).map(([key, text]) => [key, typedValue(key, text)]));
}
