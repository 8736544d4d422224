import { Agent, request } from 'node:http';

/** Gives the status and text of each answer. A failed connection has status 0. */
function clientFor({ url, token }) {
  const agent = new Agent({ keepAlive: true });
  const headers = { authorization: `Bearer ${token}` };
  const { port } = new URL(url);
  return (method, path, body) =>
    new Promise((resolve) => {
      const fail = () => resolve({ status: 0 });
      const sent = request({ host: '127.0.0.1', port, agent, method, path, headers }, (response) => {
        const chunks = [];
        response.on('data', (chunk) => chunks.push(chunk)).on('error', fail);
        response.on('end', () =>
          resolve({ status: response.statusCode, text: () => Buffer.concat(chunks).toString() }),
        );
      });
      sent.on('error', fail).end(body);
    });
}

export async function searches(server, questions, clients, seconds) {
  const ask = clientFor(server);
  const paths = questions.map((question) => `/v1/search?q=${encodeURIComponent(question)}`);
  const start = performance.now();
  let sent = 0;
  let errors = 0;
  const keepAsking = async () => {
    while (performance.now() - start < seconds * 1000) {
      const { status } = await ask('GET', paths[sent++ % paths.length]);
      if (status !== 200) errors++;
    }
  };
  await Promise.all(Array.from({ length: clients }, keepAsking));
  return { perSecond: (sent - errors) / ((performance.now() - start) / 1000), errors };
}

/** Sends all writes at once, and gives the acknowledged paths. With `stopAfter` of them, the server gets SIGTERM. */
export async function writes(server, label, count, stopAfter) {
  const ask = clientFor(server);
  const paths = [];
  const write = async (_, at) => {
    const { status, text } = await ask('POST', '/v1/notes', JSON.stringify({ body: `${label} ${at}` }));
    if (status !== 201) return;
    paths.push(JSON.parse(text()).path);
    if (paths.length === stopAfter) process.kill(server.pid, 'SIGTERM');
  };
  await Promise.all(Array.from({ length: count }, write));
  return paths;
}
