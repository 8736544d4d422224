import type { BaseRetriever } from '@langchain/core/retrievers';
import type { BaseStore } from '@langchain/langgraph';
import type { Vault } from '../../vault.ts';
import { agentIn } from '../agent.ts';
import { NoteStore } from './note-store.ts';
import { NoteRetriever, type RetrieverOptions } from './retriever.ts';

/** A retriever that gives the best passage of each matching note. */
export function sheafRetriever(vault: Vault, name: string, options: RetrieverOptions = {}): BaseRetriever {
  return new NoteRetriever(agentIn(vault, name).store, options);
}

/** A LangGraph store whose items are notes. `name` is the author of what it writes. */
export function sheafStore(vault: Vault, name: string): BaseStore {
  return new NoteStore(agentIn(vault, name).store);
}
