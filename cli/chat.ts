import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Command } from 'commander';
import { type Vault, vaultOf } from '../lib/api/vault.ts';
import { toSheafError } from '../lib/base/errors.ts';
import { counted } from '../lib/base/strings.ts';
import { describeTokens } from '../lib/models/language/call.ts';
import type { AskOptions, AskResult, Turn } from '../lib/recall/ask/ask.ts';
import { withoutCitations } from '../lib/recall/ask/citations.ts';
import { stripSecretsDeep } from '../lib/store/secrets/strip.ts';
import { readState, writeAtomically } from '../lib/store/system/files.ts';
import { cacheFolderOf } from '../lib/store/system/places.ts';
import { openStore, report, usageError } from './define.ts';
import { cyan, dim, print, printError, printPiece, warn } from './terminal.ts';

type SavedTurn = Turn & Pick<AskResult, 'citations'>;

const HELP = '/remember [TEXT] saves a note, /pin NUMBER or NOTE pins one, /exit ends.';
const KEPT_TURNS = 50;

/** Prints a model's answer as it comes, and ends its line even if it breaks off. */
export async function streamedAnswer(vault: Vault, question: string, options: AskOptions): Promise<AskResult> {
  let last = '\n';
  const onText = (piece: string): void => {
    last = piece;
    printPiece(piece);
  };
  try {
    return await vault.ask(question, { ...options, onText });
  } finally {
    if (!last.endsWith('\n')) printPiece('\n');
  }
}

/** What is left to print once a model's answer has streamed. */
export function renderAnswer({ answer, citations, model, tokens, found }: AskResult): string {
  if (!model) return found ? `${answer}\n\n${dim('These are the best passages, since no model is set.')}` : answer;
  const sources = citations.map(({ number, path, labels }) => `[${number}] ${[cyan(path), ...labels].join(' · ')}\n`);
  return `\n${sources.join('')}${dim(`${model}. ${describeTokens(tokens)}`)}`;
}

export async function chat(command: Command, options: AskOptions, resume: boolean): Promise<void> {
  const vault = vaultOf(await openStore(command, { watch: true }));
  const file = join(cacheFolderOf(vault.path), 'chat.json');
  const saved = resume ? readState<SavedTurn[]>(file) : [];
  const history = Array.isArray(saved) ? saved : [];
  const last = history.at(-1);
  if (last) print(`${dim(`Resumed after ${counted(history.length, 'turn')}.`)}\n> ${last.question}\n${last.answer}`);
  else if (resume) warn('There is no chat to resume, so this is a new one.');
  print(dim(`Ask about your notes. ${HELP}`));

  const lines = createInterface({ input: process.stdin, output: process.stdout, prompt: '> ' });
  let answering: AbortController | undefined;
  let isOpen = true;
  // Ctrl+C stops an answer, and at the prompt the chat.
  lines.on('SIGINT', () => (answering ? answering.abort() : lines.close()));
  lines.on('close', () => {
    isOpen = false;
  });
  const answer = async (question: string): Promise<void> => {
    answering = new AbortController();
    const result = await streamedAnswer(vault, question, { ...options, history, signal: answering.signal });
    report(command, result, renderAnswer);
    if (!result.found || !result.answer) return;
    history.push({ question, answer: result.answer, citations: result.citations });
    writeAtomically(file, JSON.stringify(stripSecretsDeep(history.slice(-KEPT_TURNS))), { private: true });
  };

  lines.prompt();
  for await (const typed of lines) {
    const line = typed.trim();
    const [, name, argument = ''] = /^\/([a-z]+)(?:\s+(.*))?$/.exec(line) ?? [];
    if (name === 'exit' || name === 'quit') break;
    try {
      if (name) print(await slashCommand(vault, name, argument, history.at(-1)));
      else if (line) await answer(line);
    } catch (error) {
      printError(toSheafError(error), false);
    }
    answering = undefined;
    if (isOpen) lines.prompt();
  }
  lines.close();
  await vault.close();
}

async function slashCommand(vault: Vault, name: string, argument: string, last?: SavedTurn): Promise<string> {
  if (name === 'remember') return remember(vault, argument, last);
  if (name !== 'pin') return HELP;
  const number = /^\[?(\d{1,3})\]?$/.exec(argument)?.[1];
  const note = number ? last?.citations.find((cited) => cited.number === Number(number))?.path : argument;
  if (!note) throw usageError('There is no such citation.', 'Give a number from the last answer, or name a note.');
  const { path, warnings } = await vault.pin(note);
  warnings.forEach(warn);
  return `Pinned ${cyan(path)}`;
}

/** The user's own words are a note at once. A model's are held for review. */
async function remember(vault: Vault, text: string, last?: SavedTurn): Promise<string> {
  const properties = { source: 'sheaf ask', review: 'held' };
  const input = text ? { body: text } : last && { body: withoutCitations(last.answer), properties };
  if (!input) throw usageError('There is nothing to remember.', 'Write the text after /remember.');
  const { path, warnings } = await vault.add(input);
  warnings.forEach(warn);
  return `${text ? 'Added' : 'Held for sheaf review:'} ${cyan(path)}`;
}
