import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { delimiter, extname, join } from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = ['google-chrome', 'google-chrome-stable', 'chromium', 'chromium-browser'];
const INSTALLED = [
  ...(process.env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name))),
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };

/** An installed Chrome or Chromium, else the packaged one. Not with its own flags, which turn web security off. */
export async function launchBrowser() {
  const executablePath =
    INSTALLED.find((path) => existsSync(path)) ??
    (await (await import('@sparticuz/chromium')).default.executablePath());
  return chromium.launch({ executablePath });
}

/** Serves a folder on loopback, under a subpath. */
export async function serve(folder, subpath = '/some/notes/') {
  const server = createServer(async (request, response) => {
    const path = decodeURIComponent(new URL(request.url, 'http://localhost').pathname).replace(/\/$/, '/index.html');
    const isInside = path.startsWith(subpath) && !path.includes('..');
    const content = isInside && (await readFile(join(folder, path.slice(subpath.length))).catch(() => false));
    response.writeHead(content ? 200 : 404, { 'content-type': TYPES[extname(path)] ?? 'application/octet-stream' });
    response.end(content || '');
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    url: `http://127.0.0.1:${server.address().port}${subpath}`,
    close: () => server.close().closeAllConnections(),
  };
}
