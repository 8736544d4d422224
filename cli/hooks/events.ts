import { idsOf } from '../../lib/agents/conversations/ids.ts';
import type { HookAgent, HookEvent, HookInput } from '../../lib/agents/hooks/formats.ts';
import { beginTurn, endTurn } from '../../lib/recall/context/asker.ts';
import { checkoutAt } from '../../lib/recall/projects/identity.ts';
import { logGivenPack } from '../../lib/recall/usage/given-packs.ts';
import { readUserConfig } from '../../lib/store/settings/config.ts';
import type { Store } from '../../lib/store/store.ts';
import { inBackground } from '../background.ts';
import { GivenNotes } from './given.ts';

async function syncInBackground(store: Store, args: string[]): Promise<void> {
  const { git = {} } = await store.config();
  const checkout = checkoutAt(store.root);
  if (checkout?.hasRemote && (git.sync ?? checkout.repository.prefix === ''))
    await inBackground(store, ['sync', ...args]);
}

type Handler = (store: Store, input: HookInput, agent: HookAgent) => Promise<string>;

const start: Handler = async (store, input) => {
  const { cwd, conversation } = input;
  const { briefing } = await import('../../lib/agents/hooks/briefing.ts');
  const { text, notes } = await briefing(store, cwd, idsOf(store, input));
  new GivenNotes(store.root, conversation).reset(notes.map(({ path }) => path));
  await syncInBackground(store, ['--pull-only']);
  const { index } = await store.current();
  if ((await import('../../lib/recall/signals/latent.ts')).latentState(store, index) === 'due')
    await inBackground(store, ['index']);
  return text;
};

/** What a start that ran out of time still owes. It gave no notes, so the prompts may give them all. */
export async function finishLateStart(store: Store, { conversation }: HookInput): Promise<void> {
  new GivenNotes(store.root, conversation).reset([]);
  await syncInBackground(store, ['--pull-only']);
}

const prompt: Handler = async (store, input, agent) => {
  const { cwd, conversation, prompt: text } = input;
  const ids = idsOf(store, input);
  beginTurn(store.root, ids);
  // Cursor takes no context from this hook.
  if (!text?.trim() || agent === 'cursor') return '';
  const given = new GivenNotes(store.root, conversation);
  if (agent === 'gemini' && input.transcript) {
    const { wasCompressed } = await import('../../lib/agents/hooks/compression.ts');
    if (wasCompressed(store.root, input.transcript)) given.reset([]);
  }
  const without = given.read();
  const { unaskedContext } = await import('../../lib/recall/context/context.ts');
  const pack = await unaskedContext(store, text, ids, { cwd, without, prefix: false });
  if (pack.notes.length > 0) given.write([...without, ...pack.notes.map(({ path }) => path)]);
  logGivenPack(store.root, conversation, pack);
  return pack.text;
};

const capture: Handler = async (store, input, agent) => {
  try {
    await (await import('../../lib/agents/conversations/capture.ts')).captureConversation(store, agent, input);
  } finally {
    await syncInBackground(store, []);
  }
  return '';
};

const distill: Handler = async (store, input) => {
  const { distillAtEnd } = await import('../../lib/agents/conversations/distill.ts');
  if (await distillAtEnd(store, idsOf(store, input))) await syncInBackground(store, []);
  return '';
};

export const HANDLERS: Record<HookEvent, Handler> = {
  'session-start': start,
  prompt,
  stop: (store, input, agent) => {
    endTurn(store.root, input.conversation);
    return capture(store, input, agent);
  },
  'session-end': async (store, input, agent) => {
    if ('isCaptured' in input) return distill(store, input, agent);
    endTurn(store.root, input.conversation);
    await (await import('../../lib/upkeep/tidy/scratch.ts')).endConversation(store, agent, input);
    await capture(store, input, agent);
    if ((await readUserConfig()).models?.distill) {
      // A model takes longer than any agent waits, so a resumed run of this hook calls it.
      const rest = JSON.stringify({ ...input, prompt: undefined, isCaptured: true });
      await inBackground(store, ['hook', 'session-end', '--agent', agent, '--resume', rest]);
    }
    return '';
  },
  'pre-compact': (store, input, agent) => {
    // Compaction drops the notes that the conversation was given.
    new GivenNotes(store.root, input.conversation).reset([]);
    return capture(store, input, agent);
  },
};
