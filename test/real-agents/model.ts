import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

let serial = 0;

/** Each wire format turns a step, `{ say }` or `{ call, input }`, into the events of one streamed answer. */
function responses({ say, call, input }) {
  const id = `r${++serial}`;
  const item = call
    ? { type: 'custom_tool_call', call_id: `call_${id}`, name: call, input }
    : { type: 'message', id: `msg_${id}`, role: 'assistant', content: [{ type: 'output_text', text: say }] };
  return [
    { type: 'response.created', response: { id } },
    { type: 'response.output_item.done', item },
    { type: 'response.completed', response: { id } },
  ];
}

function generateContent({ say, call, input }) {
  const part = call ? { functionCall: { name: call, args: input } } : { text: say };
  return [{ candidates: [{ content: { role: 'model', parts: [part] }, finishReason: 'STOP' }] }];
}

function chatCompletions({ say, call, input }) {
  const id = `r${++serial}`;
  const toolCall = { index: 0, id: `call_${id}`, function: { name: call, arguments: JSON.stringify(input) } };
  const delta = call ? { role: 'assistant', tool_calls: [toolCall] } : { role: 'assistant', content: say };
  return [{ id, choices: [{ index: 0, delta, finish_reason: call ? 'tool_calls' : 'stop' }] }];
}

function wireOf(url) {
  if (url.endsWith('/responses')) return responses;
  if (url.endsWith('/chat/completions')) return chatCompletions;
  return /generateContent/i.test(url) ? generateContent : undefined;
}

/** Codex may list its tools among the input. Gemini sends an empty list with a request of its own. */
function offersTools({ tools = [], input = [] }) {
  const listed = tools.flatMap((tool) => tool.functionDeclarations ?? [tool]);
  return listed.length > 0 || input.some((item) => item.tools?.length > 0);
}

/** A model on loopback. A request that offers tools is recorded, and gets the next of `steps`. */
export async function scriptedModel() {
  const model = { url: '', steps: [], requests: [] };
  const server = createServer(async (request, response) => {
    const wire = wireOf(request.url);
    if (!wire || request.method !== 'POST') return response.writeHead(404).end();
    const body = await json(request);
    if (offersTools(body)) model.requests.push(body);
    // The others ask for a title or a summary.
    const events = wire((offersTools(body) && model.steps.shift()) || { say: 'Side answer.' });
    if (request.url.endsWith(':generateContent'))
      return response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(events[0]));
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    response.end(events.map((event) => `data: ${JSON.stringify(event)}\n\n`).join(''));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  model.url = `http://127.0.0.1:${server.address().port}`;
  return model;
}

/** Every string in a request, as the model reads it. */
export function textIn(value) {
  if (typeof value === 'string') return value;
  return value && typeof value === 'object' ? Object.values(value).map(textIn).join('\n') : '';
}
