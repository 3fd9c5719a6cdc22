// `npm run dev -- ARGS` is `syncscope ARGS` from source. A view reloads in place, and the server restarts by itself.
// Next.js runs here and the server in a child, behind one port, so that a restart does not compile the pages again.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { createServer, request as httpRequest } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream';
import { buildServer, sourceFiles } from './builds.js';
import { ROOT, ensurePackages, ensureSqlite, giveUp, stopWithNpm } from './checkout.js';

const HOST = '127.0.0.1';
const SERVER_PATHS = /^\/(api|socket\.io|healthz|metrics|plain)([/?]|$)/;
const POLL_MS = 400;

const args = process.argv.slice(2).flatMap((arg) => (arg.startsWith('--port=') ? arg.split('=') : arg));
const port = args.includes('--port') ? Number(args.splice(args.indexOf('--port'), 2)[1]) : 3000;
// A migration that is half written must not meet the user's own data.
if (!args.some((arg) => /^--data(=|$)/.test(arg))) args.push('--data', join(ROOT, '.dev-data'));

/** @type {{ child: import('node:child_process').ChildProcess, closed: Promise<unknown>, digest: string } | undefined} */
let running;

async function stopServer() {
  running?.child.kill();
  await running?.closed;
}

/**
 * Starts the server anew, unless the edit changed nothing that it runs, or does not compile.
 * @param {number | null} oldPort
 * @returns {Promise<number | null>} Its port, or null if it did not start.
 */
async function restartServer(oldPort) {
  // esbuild prints its own errors.
  const digest = await buildServer().catch(() => null);
  if (digest === null || (digest === running?.digest && running.child.exitCode === null)) return oldPort;
  if (running) console.log('Restarting the server.');
  await stopServer();
  const child = spawn(process.execPath, [join(ROOT, 'dist/syncscope.cjs'), ...args, '--port', '0'], {
    cwd: process.env.INIT_CWD,
    stdio: ['inherit', 'pipe', 'inherit'],
  });
  running = { child, digest, closed: once(child, 'close') };
  return new Promise((resolve) => {
    child.on('close', () => resolve(null));
    createInterface(child.stdout).on('line', (line) => {
      const [own, ownPort] = /http:\/\/127\.0\.0\.1:(\d+)/.exec(line) ?? [];
      if (own) resolve(Number(ownPort));
      console.log(own ? line.replace(own, url) : line);
    });
  });
}

/** @type {import('node:http').RequestListener} */
const passOn = (request, response) =>
  void serverPort.then((to) => {
    const fail = () => void (response.headersSent ? response.destroy() : response.writeHead(502).end());
    if (to === null) return fail();
    const { method, url: path, headers } = request;
    const onward = httpRequest({ host: HOST, port: to, method, path, headers }, (answer) => {
      pipeline(answer, response.writeHead(answer.statusCode ?? 502, answer.headers), () => undefined);
    });
    request.pipe(onward.on('error', fail));
  });

/** @type {(request: import('node:http').IncomingMessage, socket: import('node:stream').Duplex) => void} */
const passUpgradeOn = (request, socket) =>
  void serverPort.then((to) => {
    if (to === null) return socket.destroy();
    const onward = connect(to, HOST);
    const headers = Object.entries(request.headers).map(([name, value]) => `${name}: ${String(value)}\r\n`);
    onward.write(`GET ${request.url} HTTP/1.1\r\n${headers.join('')}\r\n`);
    return pipeline(socket, onward, socket, () => undefined);
  });

stopWithNpm();
await ensurePackages();
await ensureSqlite();

const front = createServer().listen(port, HOST);
await once(front, 'listening').catch((error) => giveUp(`${String(error)}. Choose another port with --port.`));
const address = /** @type {import('node:net').AddressInfo} */ (front.address());
const url = `http://${HOST}:${address.port}`;
// Polled, since Node 20's recursive watch on Linux loses a file once an editor has replaced it.
const sourceTimes = () =>
  ['server', 'lib']
    .flatMap(sourceFiles)
    .map((file) => file + statSync(file, { throwIfNoEntry: false })?.mtimeMs)
    .join();
let lastSeen = sourceTimes();
let serverPort = restartServer(null);
setInterval(() => {
  const seen = sourceTimes();
  if (seen !== lastSeen) serverPort = serverPort.then(restartServer);
  lastSeen = seen;
}, POLL_MS);
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => void stopServer().then(() => process.exit(0)));
process.on('exit', () => running?.child.kill());

process.env.NEXT_TELEMETRY_DISABLED = '1';
const { default: next } = await import('next');
// Next.js takes all the WebSocket upgrades of the server that it is given, so it is given one that hears only its own.
const httpServer = createServer();
const app = next({ dir: ROOT, dev: true, hostname: HOST, port: address.port, httpServer });
const pages = app.prepare().then(() => app.getRequestHandler());
front.on('request', (request, response) => {
  if (SERVER_PATHS.test(request.url ?? '')) passOn(request, response);
  else void pages.then((handle) => handle(request, response));
});
front.on('upgrade', (request, socket, head) => {
  socket.on('error', () => socket.destroy());
  if (SERVER_PATHS.test(request.url ?? '')) passUpgradeOn(request, socket);
  else httpServer.emit('upgrade', request, socket, head);
});
