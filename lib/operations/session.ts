import type { HookAgent, HookInput } from '../agents/hook-formats.ts';
import type { Store } from '../vault/store.ts';

export async function captureConversation(_store: Store, _agent: HookAgent, _input: HookInput): Promise<void> {}
