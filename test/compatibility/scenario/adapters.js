// The adapters for agent frameworks, called as their frameworks call them.
import { call, membersOf, open } from '../harness/library.js';
import { keep, load } from '../harness/stage.js';
import { makeVault } from './made-up.js';

await makeVault();
const vault = await open();

const aiSdk = await load('./ai-sdk');
const tools = aiSdk.sheafTools(vault, 'planner');
const schemas = Object.entries(tools).map(([name, { inputSchema }]) => [name, inputSchema.jsonSchema]);
keep('ai-sdk.sheafTools', { schemas: Object.fromEntries(schemas) });
await call('ai-sdk.sheafTools: search', () => tools.search.execute({ query: 'postgres' }, {}));
await call('ai-sdk.sheafMiddleware', () => {
  const prompt = [{ role: 'user', content: [{ type: 'text', text: 'how do we roll back a release tag' }] }];
  return aiSdk.sheafMiddleware(vault, 'planner', { budget: 800 }).transformParams({ params: { prompt } });
});

const agentTools = (await load('./openai-agents')).sheafTools(vault, 'coder');
keep('openai-agents.sheafTools', {
  schemas: Object.fromEntries(agentTools.map(({ name, parameters }) => [name, parameters])),
});
await call('openai-agents.sheafTools: search', () =>
  agentTools.find(({ name }) => name === 'search').invoke({}, JSON.stringify({ query: 'postgres' })),
);

const langchain = await load('./langchain');
await call('langchain.sheafRetriever', () => langchain.sheafRetriever(vault, 'reader').invoke('postgres'));
const store = membersOf('langchain.sheafStore', langchain.sheafStore(vault, 'assistant'));
await store('put', ['users', 'ada'], 'drink', { text: 'Likes green tea' });
await store('get', ['users', 'ada'], 'drink');
await store('search', ['users'], { query: 'tea' });
await store('listNamespaces');
await store('delete', ['users', 'ada'], 'drink');
