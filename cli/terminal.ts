import { Writable } from 'node:stream';
import type { SheafError } from '../lib/base/errors.ts';

type Paint = (text: string) => string;

// A note or a file name must not be able to steer the terminal. Sheaf's own colours travel as noncharacters until
// the text is printed, when every real control character is replaced.
const OPEN = '\ufdd0';
const CLOSE = '\ufdd1';

function paint(on: number, off: number): Paint {
  return (text) => (text ? `${OPEN}${on}${CLOSE}${text}${OPEN}${off}${CLOSE}` : '');
}

export const bold: Paint = paint(1, 22);
export const dim: Paint = paint(2, 22);
export const red: Paint = paint(31, 39);
export const green: Paint = paint(32, 39);
export const yellow: Paint = paint(33, 39);
export const cyan: Paint = paint(36, 39);

function inert(text: string): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are what it removes
  return text.replace(/[\x00-\x08\x0b-\x1f\x7f-\x9f]/g, '\ufffd');
}

function forStream(stream: NodeJS.WriteStream, text: string): string {
  const hasColour = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  return inert(text).replace(/\ufdd0([12]|22|3[1-69])\ufdd1/g, hasColour ? '\x1b[$1m' : '');
}

// Milliseconds before progress first shows, and between showings on a terminal and in a log.
const QUICK_WORK = 500;
const REDRAW_EVERY = 100;
const LOG_EVERY = 3000;

let progress: { since: number; shownAt: number } | undefined;

function writeLine(stream: NodeJS.WriteStream, text: string): void {
  clearProgress();
  if (text) stream.write(forStream(stream, text.endsWith('\n') ? text : `${text}\n`));
}

export function print(text: string): void {
  writeLine(process.stdout, text);
}

/** Prints a piece of streamed text, without ending the line. */
export function printPiece(text: string): void {
  process.stdout.write(forStream(process.stdout, text));
}

/** JSON escapes the low control characters, but not these, which a terminal obeys too. */
function withControlsEscaped(json: string): string {
  return json.replace(/[\x7f-\x9f]/g, (control) => `\\u00${control.charCodeAt(0).toString(16)}`);
}

/** Standard output for a file's text. On a terminal, control characters are replaced; a pipe gets every byte. */
export function textOutput(): NodeJS.WritableStream {
  if (!process.stdout.isTTY) return process.stdout;
  return new Writable({
    decodeStrings: false,
    write: (text, _, done) => void process.stdout.write(inert(String(text).replaceAll('\r\n', '\n')), done),
  });
}

export function printJson(value: unknown): void {
  clearProgress();
  process.stdout.write(`${withControlsEscaped(JSON.stringify(value, null, process.stdout.isTTY ? 2 : undefined))}\n`);
}

/** Says something that is no part of the result. */
export function tell(text: string): void {
  writeLine(process.stderr, text);
}

export function warn(message: string): void {
  tell(`${yellow('warning:')} ${message}`);
}

export function printError(error: SheafError, asJson: boolean): void {
  if (asJson) printJson({ error });
  else tell(`${red('error:')} ${error.message}\n${error.hint}`);
}

/** Quick work shows nothing. Long work redraws one line on a terminal, and elsewhere adds one every few seconds. */
export function showProgress(task: string, done: number, total: number): void {
  const now = Date.now();
  if (done >= total) {
    clearProgress();
    progress = undefined;
    return;
  }
  progress ??= { since: now, shownAt: 0 };
  if (now - progress.since < QUICK_WORK) return;
  const isLive = process.stderr.isTTY;
  if (now - (progress.shownAt || progress.since) < (isLive ? REDRAW_EVERY : LOG_EVERY)) return;
  progress.shownAt = now;
  const outOf = Number.isFinite(total) ? ` of ${total.toLocaleString('en-US')}` : '';
  const line = `${task} ${done.toLocaleString('en-US')}${outOf}`;
  process.stderr.write(isLive ? `\r${line}\x1b[K` : `${line}\n`);
}

function clearProgress(): void {
  if (progress?.shownAt && process.stderr.isTTY) process.stderr.write('\r\x1b[K');
}
