import { rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { userConfig } from '../../lib/store/settings/configure.ts';

export const KEY = 'made-up-model-key';

/** Each wire format's events: those that carry the pieces, and those that end the answer. */
const FORMATS = {
  messages: (pieces, isCapped) => [
    [
      { type: 'message_start', message: { id: 'm', usage: { input_tokens: 11 } } },
      { type: 'content_block_start', index: 0, content_block: { type: 'text', text: '' } },
      ...pieces.map((text) => ({ type: 'content_block_delta', index: 0, delta: { type: 'text_delta', text } })),
    ],
    [
      { type: 'content_block_stop', index: 0 },
      {
        type: 'message_delta',
        delta: { stop_reason: isCapped ? 'max_tokens' : 'end_turn' },
        usage: { output_tokens: 7 },
      },
      { type: 'message_stop' },
    ],
  ],
  sse: (pieces, isCapped) => [
    pieces.map((text) => ({ candidates: [{ content: { role: 'model', parts: [{ text }] } }] })),
    [
      {
        candidates: [{ finishReason: isCapped ? 'MAX_TOKENS' : 'STOP' }],
        usageMetadata: { promptTokenCount: 11, candidatesTokenCount: 7 },
      },
    ],
  ],
  completions: (pieces, isCapped) => [
    pieces.map((content) => ({ choices: [{ delta: { content } }] })),
    [
      {
        choices: [{ delta: {}, finish_reason: isCapped ? 'length' : 'stop' }],
        usage: { prompt_tokens: 11, completion_tokens: 7 },
      },
    ],
  ],
};

/** Makes a loopback server the user's model until the test ends. It gives `replies` in turn, and repeats the last. */
export async function modelWith(replies, provider = 'anthropic', settings = {}) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const body = await json(request);
    if (request.url === '/api/show') return response.end('{}');
    const reply = replies[Math.min(requests.length, replies.length - 1)];
    requests.push({ path: request.url, headers: request.headers, body });
    const { text = '', status, fault } = typeof reply === 'string' ? { text: reply } : reply;
    if (status) {
      const error = { type: 'refused', code: status, status: 'REFUSED', message: `Refused ${KEY}` };
      response.writeHead(status, { 'retry-after-ms': '1', location: '/elsewhere' });
      return response.end(JSON.stringify({ type: 'error', error }));
    }
    const [pieces, ending] = FORMATS[/\w+$/.exec(request.url)[0]](text.split(/(?<= )/), fault === 'capped');
    const lines = (events) => events.map((event) => `data: ${JSON.stringify(event)}\n\n`).join('');
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    response.write(lines(pieces), () => fault === 'reset' && response.destroy());
    if (fault === 'malformed') response.write('data: {"broken\n\n');
    if (fault !== 'silent' && fault !== 'reset') response.end(fault === 'cut' ? '' : lines(ending));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const url = `http://127.0.0.1:${server.address().port}${provider === 'ollama' ? '' : '/v1'}`;
  const model = { provider, model: 'test-model', url, keyEnv: 'TEST_MODEL_KEY' };
  process.env.TEST_MODEL_KEY = KEY;
  const changes = Object.entries(model).map(([key, value]) => [`models.default.${key}`, value]);
  const { path } = userConfig({ ...Object.fromEntries(changes), ...settings });
  onTestFinished(() => {
    server.close().closeAllConnections();
    rmSync(path, { force: true });
  });
  return { url, requests, sent: () => JSON.stringify(requests.map(({ body }) => body)) };
}
