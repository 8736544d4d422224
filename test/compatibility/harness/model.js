import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { atEnd, home, writeFiles } from './stage.js';

const TOPICS = [/postgres|database/i, /deploy|release/i, /port/i];

function embeddingsOf(texts) {
  const vectorOf = (text) => [...TOPICS.map((topic) => Number(topic.test(text))), 1];
  return JSON.stringify({ data: texts.map((text, index) => ({ index, embedding: vectorOf(text) })) });
}

function streamOf(content) {
  const events = [
    { choices: [{ delta: { content } }] },
    { choices: [{ delta: {}, finish_reason: 'stop' }], usage: { prompt_tokens: 11, completion_tokens: 7 } },
  ];
  return events.map((event) => `data: ${JSON.stringify(event)}\n\n`).join('');
}

/** Makes a loopback server the user's language and embedding model. It answers with whatever `reply` holds. */
export async function startModel() {
  const model = { reply: '' };
  const server = createServer(async (request, response) => {
    const { input } = await json(request);
    const isEmbedding = request.url.endsWith('/embeddings');
    response.writeHead(200, { 'content-type': isEmbedding ? 'application/json' : 'text/event-stream' });
    response.end(isEmbedding ? embeddingsOf(input) : streamOf(model.reply));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  atEnd(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}/v1`;
  writeFiles(home, {
    '.config/sheaf/config.yaml': `models:
  default: { provider: openai-compatible, model: made-up, url: "${url}" }
embeddings: { provider: openai, model: made-up, url: "${url}" }
`,
  });
  return model;
}
