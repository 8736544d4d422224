const PREAMBLE = /^(?:cd \S+ *(?:&&|;) *|[A-Z_][A-Z\d_]*=\S* +|(?:sudo|time|timeout \d+) +)+/;
const OUTPUT_HANDLING = / +\d?>&\d| *\| *(?:head|tail|grep|tee)\b.*/g;
/** With one of these, a command does not do its work. */
const IDLE_FLAG = /^(?:-h|--help|--version|--dry-run|--list|--collect-only)$/;

/** A command without the folder and variables that are set for it, and without what is done with its output. */
export function bareCommand(command: string): string {
  return command.trim().replace(PREAMBLE, '').replace(OUTPUT_HANDLING, '');
}

/** Equal for two tries of one command. Agents change flags, variables and pipes from one to the next. */
export function essenceOf(command: string): string {
  const folder = /^\s*cd (\S+)/.exec(command)?.[1] ?? '';
  const words = bareCommand(command).split(/\s+/);
  return [folder, ...words.filter((word) => !word.startsWith('-') || IDLE_FLAG.test(word))].join(' ');
}
