import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { userConfig } from '../../../lib/store/settings/configure.ts';

/** A model on loopback that its name makes a remote one. It answers with all the marker words that it was sent. */
export async function startRemoteModel(markers) {
  const received = [];
  const server = createServer(async (request, response) => {
    const body = await text(request);
    received.push(body);
    const { input, messages } = JSON.parse(body);
    if (input)
      return response.end(JSON.stringify({ data: input.map((_, index) => ({ index, embedding: [1, index] })) }));
    const echo = `It says ${markers.in(messages.at(-1).content).join(' and ')}.`;
    const isExtraction = body.includes('JSON alone');
    const content = isExtraction ? JSON.stringify({ notes: [{ title: 'Found', type: 'fact', body: echo }] }) : echo;
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    response.end(`data: ${JSON.stringify({ choices: [{ delta: { content }, finish_reason: 'stop' }] })}\n\n`);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}/v1`;
  userConfig({
    'models.default.provider': 'openai-compatible',
    'models.default.model': 'echo:cloud',
    'models.default.url': url,
    'embeddings.provider': 'openai',
    'embeddings.model': 'echo:cloud',
    'embeddings.url': url,
  });
  return { received, stop: () => server.close().closeAllConnections() };
}
