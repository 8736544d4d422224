import { type Command, Option } from 'commander';
import { HOOK_AGENTS, HOOK_EVENTS } from '../../lib/agents/hooks/formats.ts';
import { defineCommand } from '../define.ts';
import { runHook } from '../hooks/run.ts';

export function register(program: Command): void {
  defineCommand(program, 'hook [event]', `Handle an agent's hook: ${HOOK_EVENTS.join(', ')}. It always exits 0`, [
    `echo '{"prompt": "why postgres"}' | sheaf hook prompt`,
  ])
    .option('--agent [name]', `${HOOK_AGENTS.join(', ')} (default: claude-code)`)
    .addOption(new Option('--resume <input>').hideHelp())
    // Exit code 2 would erase the user's prompt.
    .allowUnknownOption()
    .allowExcessArguments()
    .action((event: string | undefined, _: object, command: Command) =>
      runHook(event ?? '', command.optsWithGlobals()),
    );
}
