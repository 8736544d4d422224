import { peer } from '../peer.ts';

const PACKAGES = '@langchain/core @langchain/langgraph';

export const { BaseRetriever } = await peer(import('@langchain/core/retrievers'), PACKAGES);
export const { Document } = await peer(import('@langchain/core/documents'), PACKAGES);
export const { BaseStore } = await peer(import('@langchain/langgraph'), PACKAGES);
