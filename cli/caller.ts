import type { Command } from 'commander';
import { agentVariableIn, isOn, type ShellVariable } from '../lib/agents/shell-variables.ts';
import { SheafError } from '../lib/base/errors.ts';
import type { VaultOptions } from '../lib/store/store.ts';
import { tell } from './terminal.ts';

export const OWNER_CURE = "If you are the vault's owner and not an agent, add --as-owner.";

/** What these make is the owner's whoever starts them. The MCP server marks each call as its client's itself. */
const FOR_THE_OWNER = ['init', 'setup', 'serve', 'mcp'];

/** Adds the flags that say who is calling. */
export function withCallerFlags(command: Command): Command {
  return command
    .option('--as-agent', 'act as an AI agent: no private notes, and writes are reviewed')
    .option('--as-owner', "act as the vault's owner, even in an agent's shell");
}

function hasTerminal(): boolean {
  return [0, 1, 2].some((descriptor) => process.getBuiltinModule('node:tty').isatty(descriptor));
}

/** The agent's variable that decides a call without flags. Sheaf's own variables come before it. */
function decidingVariable(name: string | undefined): ShellVariable | undefined {
  const { env } = process;
  if (env.SHEAF_AGENT || isOn(env.SHEAF_AS_OWNER) || FOR_THE_OWNER.includes(name ?? '')) return undefined;
  return agentVariableIn(env, hasTerminal);
}

/** Who the command acts as. Where that is a guess, it says so. */
export function callerOf(command: Command): Pick<VaultOptions, 'agent' | 'actor'> {
  const { asAgent, asOwner } = command.optsWithGlobals();
  const { env } = process;
  if (asAgent && asOwner)
    throw new SheafError('usage', '--as-agent and --as-owner contradict each other.', 'Give one of them.');
  if (asOwner) return { agent: false, actor: env.SHEAF_ACTOR || 'user' };
  if (asAgent) return { agent: true, actor: env.SHEAF_AGENT || (agentVariableIn(env, hasTerminal)?.agent ?? 'agent') };
  const variable = decidingVariable(command.name());
  if (!variable) return {};
  tell(`Acting as the agent ${variable.agent}, because ${variable.name} is set. ${OWNER_CURE}`);
  return { agent: true, actor: variable.agent };
}

/** A refusal tells an agent to ask the user, which is no help to the user in an agent's shell. */
export function withOwnerCure(error: SheafError, name: string | undefined, flags: string[]): SheafError {
  const isChosen = flags.includes('--as-agent') || flags.includes('--as-owner');
  if (error.code !== 'forbidden' || isChosen || error.hint.includes(OWNER_CURE) || !decidingVariable(name))
    return error;
  return new SheafError(error.code, error.message, `${error.hint} ${OWNER_CURE}`);
}
