import type { Command, Option } from 'commander';
import type { ProgramBuilder } from './define.ts';
import { GROUPS } from './groups.ts';

/** Each script hands the words so far to `sheaf completion --for`, and falls back to file names when that gives nothing. */
export const SCRIPTS = {
  bash: `_sheaf() {
  local IFS=$'\\n' word
  COMPREPLY=()
  for word in $(sheaf completion --for -- "\${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null); do COMPREPLY+=("$(printf %q "$word")"); done
}
complete -o default -F _sheaf sheaf`,
  zsh: `_sheaf() {
  local -a choices
  choices=(\${(f)"$(sheaf completion --for -- "\${(@Q)words[2,CURRENT]}" 2>/dev/null)"})
  if (( \${#choices} )); then compadd -- $choices; else _files; fi
}
compdef _sheaf sheaf`,
  fish: `complete -c sheaf -a '(sheaf completion --for -- (commandline -opc)[2..] (commandline -ct) 2>/dev/null)'`,
};

const MOST_NOTES = 200;

/** The words that could finish the last of `words`. `notePaths` is asked only where a note is wanted. */
export async function completionsFor(
  words: string[],
  build: ProgramBuilder,
  notePaths: (vault?: string) => Promise<string[]>,
): Promise<string[]> {
  const typed = (words.at(-1) ?? '').replace(/^["']|\\(?=.)/g, '');
  const before = words.slice(0, -1);
  const commands = Object.values(GROUPS).flat().sort();
  const name = before.find((word) => commands.includes(word));
  const choices = name ? await choicesIn(await build(name), before, typed, notePaths) : commands;
  return choices.filter((choice) => choice.startsWith(typed)).slice(0, MOST_NOTES);
}

async function choicesIn(
  program: Command,
  before: string[],
  typed: string,
  notePaths: (vault?: string) => Promise<string[]>,
): Promise<string[]> {
  let command = program;
  let operands = 0;
  let awaited: Option | undefined;
  for (const word of before) {
    const inner = command.commands.find((candidate) => candidate.name() === word);
    if (awaited) awaited = undefined;
    else if (word.startsWith('-')) awaited = command.options.find(({ long, required }) => long === word && required);
    else if (inner) command = inner;
    else operands++;
  }
  const notes = (): Promise<string[]> => notePaths(before.find((_, at) => before[at - 1] === '--vault'));
  if (awaited) return awaited.flags.includes('<note>') ? notes() : (awaited.argChoices ?? []);
  if (typed.startsWith('-')) return command.options.flatMap(({ long, hidden }) => (long && !hidden ? [long] : []));
  if (command.commands.length > 0) return command.commands.map((inner) => inner.name());
  const last = command.registeredArguments.at(-1);
  const argument = command.registeredArguments[operands] ?? (last?.variadic ? last : undefined);
  return argument?.argChoices ?? (/^(?:note|task|into)/.test(argument?.name() ?? '') ? notes() : []);
}
