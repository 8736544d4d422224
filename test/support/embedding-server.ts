import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

const TOPICS = [/car\b|automobile/i, /doctor|physician/i, /bread|loaf/i];

/** A stand-in for a model: a dimension for each topic, and one that all texts share. */
export const vectorOf = (text) => [...TOPICS.map((topic) => Number(topic.test(text))), 1];

/** Speaks Ollama's and OpenAI's protocols. Each entry of `faults` spoils one request to embed. */
export async function startProvider() {
  const state = { requests: [], faults: [], shown: {}, sent: () => state.requests.flatMap(({ input }) => input) };
  const server = createServer(async (request, response) => {
    const { model, input } = await json(request);
    const isOllama = request.url.startsWith('/api/');
    const answer = (status, body, headers) =>
      response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(body));
    const refuse = (status, message, headers) =>
      answer(status, { error: isOllama ? message : { message, type: 'invalid_request_error' } }, headers);
    if (model === 'absent') return refuse(404, `model "${model}" not found, try pulling it first`);
    if (request.url === '/api/show') return answer(200, { capabilities: ['embedding'], ...state.shown });
    const { authorization } = request.headers;
    state.requests.push({ input, authorization });
    if (!['/api/embed', '/v1/embeddings'].includes(request.url)) return refuse(404, 'no such page');
    const fault = state.faults.shift();
    if (fault === 'hang') return;
    if (fault?.status) return refuse(fault.status, `refused ${authorization}`, fault.headers);
    const embeddings = input
      .slice(fault === 'short' ? 1 : 0)
      .map((text) => (fault === 'narrow' ? [1, 2] : vectorOf(text)));
    if (isOllama) return answer(200, { model, embeddings });
    const data = embeddings.map((embedding, index) => ({ object: 'embedding', index, embedding }));
    answer(200, { object: 'list', model, data: data.reverse() });
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close().closeAllConnections());
  return Object.assign(state, { url: `http://127.0.0.1:${server.address().port}` });
}
