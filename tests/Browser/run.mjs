// Serves the published page in a folder, opens it in headless Chromium, and prints what it reports.
import { spawn } from 'node:child_process';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';

const [folder, chromium] = process.argv.slice(2);
const types = { '.html': 'text/html', '.js': 'text/javascript', '.json': 'application/json', '.wasm': 'application/wasm' };
const json = { 'content-type': 'application/json' };
let sendNextEvent = () => {};
let finish;
const report = new Promise(resolve => finish = resolve);

const routes = {
  '/echo': (response, body) => response.writeHead(200, json).end(body),
  '/upload': (response, body) => response.writeHead(200, json).end(`${body.length}`),
  '/compressed': response => {
    const coded = gzipSync(JSON.stringify({ id: 1, name: 'x'.repeat(5000) }));
    response.writeHead(200, { ...json, 'content-encoding': 'gzip', 'content-length': coded.length }).end(coded);
  },
  '/events': response => {
    let id = 0;
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    sendNextEvent = () => response.write(`data: {"id":${++id}}\n\n`);
    sendNextEvent();
  },
  '/acknowledge': response => {
    sendNextEvent();
    response.writeHead(204).end();
  },
  '/report': (response, body) => response.writeHead(204).end(() => finish(`${body}`)),
};

const server = createServer(async (request, response) => {
  const path = new URL(request.url, 'http://localhost').pathname;
  const file = join(folder, path === '/' ? 'index.html' : path);

  if (routes[path]) {
    routes[path](response, await buffer(request));
  } else {
    readFile(file).then(
      content => response.writeHead(200, { 'content-type': types[extname(file)] ?? 'application/octet-stream' }).end(content),
      () => response.writeHead(404).end());
  }
});

await new Promise(resolve => server.listen(0, '127.0.0.1', resolve));
const profile = await mkdtemp(join(tmpdir(), 'plait-browser-'));

const browser = spawn(chromium, [
  '--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--no-proxy-server', '--disable-background-networking',
  '--disable-component-update', '--disable-sync', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  '--remote-debugging-port=0', `--user-data-dir=${profile}`,
  // Chromium does not start as root otherwise.
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  `http://127.0.0.1:${server.address().port}/`,
], { stdio: 'ignore' });

setTimeout(() => finish('The page reported nothing.'), 120_000);
console.log(await report);

await new Promise(resolve => browser.once('exit', resolve).kill());
await rm(profile, { recursive: true, force: true, maxRetries: 5 });
process.exit();
