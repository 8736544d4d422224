import type { Command } from 'commander';
import { counted } from '../../lib/base/strings.ts';
import type { AddInput, AddResult } from '../../lib/capture/add.ts';
import type { ExtractResult } from '../../lib/capture/extract/extract.ts';
import { describeTokens } from '../../lib/models/language/call.ts';
import { defineCommand, runOnVault, usageError } from '../define.ts';
import { chosenEditor, readStdin, typedValues, withEditor } from '../input.ts';
import { keyValues, placeOf, repeated } from '../options.ts';
import { cyan, dim, yellow } from '../terminal.ts';

interface Options extends AddInput {
  tag?: string[];
  cite?: string[];
  extract?: boolean;
  set?: Record<string, string>;
}

export function register(program: Command): void {
  defineCommand(program, 'add [text...]', 'Add a note, from an argument, standard input (-) or $EDITOR', [
    'sheaf add "We chose Postgres for its row locks" --type decision --tag db',
    'git log -5 | sheaf add - --title "Recent work"',
  ])
    .option('--title <title>', 'default: the first heading or sentence')
    .option('--type <type>', 'fact, decision, preference, procedure, caveat, goal, task or any other')
    .option('--tag <tag>', 'repeat for several', repeated)
    .option('--project <name>', "the project it belongs to; . is this folder's")
    .option(
      '--cite <file[:lines]>',
      "code it rests on; the note joins this folder's project, and is labelled when the code changes",
      repeated,
    )
    .option('--supersedes <note>', 'retire the note that this one replaces', repeated)
    .option('--set <key=value>', 'any other frontmatter; repeat for several', keyValues)
    .option('--extract', 'let your model turn the text into atomic notes, held for review')
    .action((words: string[], options: Options, command: Command) => {
      const { title, type, tag, project, set, supersedes, cite } = options;
      const input: AddInput = {
        title,
        type,
        tags: tag,
        ...placeOf(project ?? (cite && '.')),
        supersedes,
        cites: cite,
        properties: typedValues(set),
      };
      if (options.extract) {
        if (type || supersedes || cite)
          throw usageError('--extract takes no --type, --supersedes or --cite.', 'Those describe a single note.');
        return runOnVault(
          command,
          (vault) => withText(words.join(' '), words.length === 0, (body) => vault.extract({ ...input, body })),
          renderExtracted,
        );
      }
      return runOnVault(
        command,
        (vault) => withText(words.join(' '), words.length === 0, (body) => vault.add({ ...input, body })),
        render,
      );
    });
}

async function withText<Result>(
  text: string,
  isMissing: boolean,
  add: (body: string) => Promise<Result>,
): Promise<Result> {
  if (!isMissing) return add(text === '-' ? await readStdin() : text);
  if (process.stdin.isTTY) return withEditor('', add);
  const piped = await readStdin();
  // Without a terminal, only an editor with a window of its own, or a script, can work.
  const canEdit = chosenEditor() && !/\b(?:n?vim?|nano|pico|emacs|micro|hx)\b/.test(chosenEditor() ?? '');
  return piped === '' && canEdit ? withEditor('', add) : add(piped);
}

export function renderExtracted({ notes, skipped, model, tokens }: ExtractResult): string {
  return [
    ...notes.flatMap(({ type, path, supersedes }) => [
      `${type.padEnd(10)}  ${cyan(path)}`,
      ...supersedes.map((old) => `  ${yellow('Would supersede')} ${old}`),
    ]),
    ...skipped.map(({ title, reason }) => dim(`${reason.padEnd(10)}  ${title}`)),
    `Held ${counted(notes.length, 'note')} for sheaf review. ${dim(`${model}. ${describeTokens(tokens)}`)}`,
  ].join('\n');
}

function render({ path, existing, similar, contradicts = [] }: AddResult): string {
  const near = similar.map(
    (note) => `${yellow('Near-duplicate:')} ${note.path} (${Math.round(note.similarity * 100)}% similar)`,
  );
  const rivals = contradicts.map(
    (note) =>
      `${yellow('May contradict')} ${note.path}: "${note.text}" To replace that note, add this again with --supersedes.`,
  );
  return [`${existing ? 'Already there:' : 'Added'} ${cyan(path)}`, ...near, ...rivals].join('\n');
}
