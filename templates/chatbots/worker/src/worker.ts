import { warmUp } from 'sheaf/web/warm-up';
import { chat, type ModelSettings } from '../chat/index';

interface Env extends ModelSettings {
  ASSETS: { fetch(url: string): Promise<Response> };
}

async function readAsset(env: Env, fileName: string): Promise<unknown> {
  // The binding reads only the path of this URL.
  const response = await env.ASSETS.fetch(`https://assets.invalid/notes/${fileName}`);
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  return response.json();
}

// A Worker may take a second to start, but a free one only 10 ms of CPU for a request. So the compiling is done here.
await warmUp();

export default {
  // The files in public/ are served before this runs.
  async fetch(request: Request, env: Env): Promise<Response> {
    if (new URL(request.url).pathname !== '/api/chat')
      return Response.json({ error: 'Not found. Ask at /api/chat.' }, { status: 404 });
    return chat(request, (fileName: string) => readAsset(env, fileName), env);
  },
};
