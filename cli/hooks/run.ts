import { isAnswered } from '../../lib/agents/hooks/answered.ts';
import {
  HOOK_EVENTS,
  type HookAgent,
  type HookEvent,
  type HookInput,
  hookAgentOf,
  hookOutput,
  readHookInput,
} from '../../lib/agents/hooks/formats.ts';
import { logHookFailure } from '../../lib/agents/hooks/log.ts';
import { asWarning, SheafError } from '../../lib/base/errors.ts';
import { locateVault } from '../../lib/store/settings/locate.ts';
import { Store } from '../../lib/store/store.ts';
import { RunningConversations } from '../../lib/upkeep/tidy/running.ts';
import { inBackground } from '../background.ts';
import { printJson } from '../terminal.ts';
import { finishLateStart, HANDLERS } from './events.ts';

export interface HookOptions {
  agent?: string;
  vault?: string;
  /** The input as an argument. It marks the run that finishes a late hook's work, which has no deadline. */
  resume?: string;
}

/** Milliseconds, each below what the strictest agent allows for the event. */
const DEADLINES: Record<HookEvent, number> = {
  'session-start': 5000,
  prompt: 3000,
  stop: 5000,
  'pre-compact': 5000,
  'session-end': 800,
};
const INPUT_DEADLINE = 1500;

const tooLate = (): SheafError => new SheafError('io', 'It ran out of time.', 'Its work went on in the background.');

function within<Result>(milliseconds: number, work: Promise<Result>, failure: () => Error): Promise<Result> {
  return Promise.race([
    work,
    new Promise<never>((_, reject) => setTimeout(() => reject(failure()), milliseconds).unref()),
  ]);
}

/** Stops at the end of the JSON, since not every agent closes the pipe. */
async function readPayload(): Promise<Record<string, unknown>> {
  let text = '';
  for await (const chunk of process.stdin.setEncoding('utf8')) {
    text += chunk;
    try {
      if (text.trimEnd().endsWith('}')) return JSON.parse(text.trim());
    } catch {
      // The brace was inside the value.
    }
  }
  throw new SheafError('invalid', 'Its input was not a JSON object.', 'Run sheaf setup again.');
}

/** Never fails and never takes long: whatever goes wrong is logged for `doctor`. */
export async function runHook(event: string, options: HookOptions): Promise<void> {
  try {
    const agent = hookAgentOf(options.agent ?? 'claude-code');
    const known = HOOK_EVENTS.find((name) => name === event);
    if (!agent || !known)
      throw new SheafError(
        'usage',
        `There is no ${known ? `agent "${options.agent}"` : 'such event'}.`,
        'See sheaf hook --help.',
      );
    const input = await readInput(options);
    // Gemini CLI fires this before every call to its model. The next prompt finds out whether it compressed.
    if (known === 'pre-compact' && agent === 'gemini' && input.trigger === 'auto') return;
    const text = await handle(known, agent, input, options);
    if (text) printJson(hookOutput(agent, known, text, input));
  } catch (error) {
    logHookFailure(event, asWarning(error));
  }
}

async function readInput({ resume }: HookOptions): Promise<HookInput> {
  const noInput = (): Error =>
    new SheafError('invalid', 'No input came.', 'An agent passes a JSON object on standard input.');
  const input = resume ? JSON.parse(resume) : readHookInput(await within(INPUT_DEADLINE, readPayload(), noInput));
  return { ...input, cwd: input.cwd ?? process.cwd() };
}

async function handle(event: HookEvent, agent: HookAgent, input: HookInput, options: HookOptions): Promise<string> {
  const { vault, resume } = options;
  const deadline = resume ? 2 ** 30 : DEADLINES[event];
  let isLate = false;
  const giveUp = (): SheafError => {
    isLate = true;
    return tooLate();
  };
  // Indexing keeps timers from firing, so it looks at the clock as it goes.
  const onProgress = (task: string): void => {
    if (task === 'Indexing' && performance.now() > deadline) throw giveUp();
  };
  const store = new Store(await locateVault(vault, input.cwd), { actor: agent, watch: false, onProgress });
  if (!resume && isAnswered(store.root, agent, input)) return '';
  // A resumed run is no sign of life: its conversation may have ended since.
  if (event !== 'session-end' && !resume && input.conversation)
    new RunningConversations(store, agent).hearFrom(input.conversation);
  // The run that was late may have left between changing a file and committing it.
  if (resume && store.repository())
    await (await import('../../lib/store/write/while-locked.ts'))
      .finishInterruptedWrites(store)
      .catch((error) => logHookFailure(event, asWarning(error)));
  try {
    return await within(Math.max(0, deadline - performance.now()), HANDLERS[event](store, input, agent), giveUp);
  } catch (error) {
    if (!isLate) throw error;
    const addsContext = event === 'session-start' || event === 'prompt';
    const rest = JSON.stringify({ ...input, prompt: undefined });
    await inBackground(store, addsContext ? ['status'] : ['hook', event, '--agent', agent, '--resume', rest]);
    if (event === 'session-start') await finishLateStart(store, input);
    if (addsContext) throw error;
    return '';
  }
}
