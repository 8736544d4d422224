import type { WebSource } from 'sheaf/web';

type ChatEvent = { sources: WebSource[] } | { text: string } | { done: true } | { error: string };

/** Sends one JSON object a line. `stop` ends the model's request, so that nobody pays for an unread answer. */
export function streamAnswer(sources: WebSource[], pieces: AsyncIterable<string>, stop: () => void): Response {
  const events = eventsOf(sources, pieces);
  const encoder = new TextEncoder();
  const body = new ReadableStream<Uint8Array>({
    async pull(controller): Promise<void> {
      const { done, value } = await events.next();
      if (!done) return controller.enqueue(encoder.encode(`${JSON.stringify(value)}\n`));
      controller.close();
      stop();
    },
    cancel: stop,
  });
  return new Response(body, {
    headers: { 'content-type': 'application/x-ndjson', 'cache-control': 'no-store, no-transform' },
  });
}

async function* eventsOf(sources: WebSource[], pieces: AsyncIterable<string>): AsyncGenerator<ChatEvent> {
  yield { sources };
  try {
    for await (const text of pieces) yield { text };
    yield { done: true };
  } catch {
    // The status is already sent, so the failure has to travel in the stream.
    yield { error: 'The model endpoint broke off its answer. Ask again.' };
  }
}
