import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { Socket } from 'socket.io-client';
import { beforeAll, describe, expect, it } from 'vitest';
import type { StoresResponse } from '@/lib/api/responses';
import { ApiClient, EventCollector, albumFiles, startServer, tempStore, type TestServer } from '../testing';

const HANDSHAKE = '/socket.io/?EIO=4&transport=polling';
const READS = ['/', '/plain', '/healthz', '/metrics', '/api/stores', '/api/events', '/_next/static/any.js'];
const refusal = (status: number, code: string) => ({ status, body: { error: { code, message: expect.any(String) } } });

describe('on loopback', () => {
  let server: TestServer;
  beforeAll(async () => {
    server = await startServer({ pages: true });
  });

  const FOREIGN: Record<string, string>[] = [
    { Host: 'other.example' },
    { Host: 'localhost.other.example' },
    { Host: '127.0.0.1.other.example:3000' },
    { Host: 'other.example', Origin: 'http://other.example' },
    { Origin: 'http://other.example' },
    { Origin: 'http://127.0.0.1:1' },
    { Origin: 'null' },
  ];

  it.each(FOREIGN)('refuses %j on HTTP', async (headers) => {
    for (const path of READS) {
      expect(await server.api.request('GET', path, undefined, headers)).toMatchObject(refusal(403, 'forbidden'));
    }
    expect((await server.api.request('POST', '/api/shutdown', undefined, headers)).status).toBe(403);
    expect(await server.api.get('/healthz')).toEqual({ status: 'ok', service: 'running' });
  });

  it.each(FOREIGN)('refuses %j on the socket', async (headers) => {
    expect((await server.api.request('GET', HANDSHAKE, undefined, headers)).status).toBe(403);
    await expect(server.collect({}, { transports: ['websocket'], extraHeaders: headers })).rejects.toThrow();
  });

  it('refuses JSONP, which a script tag on any site could load', async () => {
    expect((await server.api.request('GET', `${HANDSHAKE}&j=0`)).status).toBe(403);
  });

  it.each(['localhost:3000', 'LOCALHOST', '127.0.0.1:8080', '[::1]:3000', 'unit.localhost:3000'])(
    'serves its own pages at %s',
    async (host) => {
      const headers = { Host: host, Origin: `http://${host}` };
      expect((await server.api.request('GET', '/api/stores', undefined, headers)).status).toBe(200);
      const client = await server.collect({}, { transports: ['websocket'], extraHeaders: headers });
      expect(client.socket.connected).toBe(true);
    },
  );

  it.each(['/', '/plain', '/api/stores', '/api/nothing', HANDSHAKE])('sends security headers with %s', async (path) => {
    const { headers } = await server.api.request('GET', path);
    expect(headers['content-security-policy']).toContain("default-src 'self'");
    expect(headers).toMatchObject({ 'x-content-type-options': 'nosniff', 'x-frame-options': 'SAMEORIGIN' });
    expect(headers['access-control-allow-origin']).toBeUndefined();
  });
});

describe('with a token', () => {
  const token = 'p@ss;w=rd+1';
  const inUrl = `token=${encodeURIComponent(token)}`;
  let server: TestServer;
  let stranger: ApiClient;
  beforeAll(async () => {
    server = await startServer({ token });
    stranger = new ApiClient(server.url);
  });

  it('refuses a missing or wrong one on HTTP', async () => {
    for (const path of READS) {
      expect(await stranger.request('GET', path)).toMatchObject(refusal(401, 'unauthorized'));
      expect((await stranger.request('GET', `${path}?token=wrong`)).status).toBe(401);
      expect((await new ApiClient(server.url, `${token}x`).request('GET', path)).status).toBe(401);
    }
    expect((await stranger.request('POST', '/api/shutdown')).headers['www-authenticate']).toMatch(/^Bearer/);
    expect(await server.api.get('/healthz')).toMatchObject({ service: 'running' });
  });

  it.each(['websocket', 'polling'])('refuses a missing or wrong one on the socket, over %s', async (transport) => {
    for (const offered of [undefined, '', 'wrong']) {
      const connecting = EventCollector.connect(server.url, { after: 0, token: offered }, { transports: [transport] });
      await expect(connecting).rejects.toMatchObject({ data: { code: 'unauthorized' } });
    }
    await (await server.collect({ after: 0 }, { transports: [transport] })).reach(1);
  });

  it('takes it once in the URL, drops it from the address, and from then on takes the cookie', async () => {
    const { status, headers } = await stranger.request('GET', `/compare?a=1&${inUrl}`);
    expect([status, headers.location]).toEqual([302, '/compare?a=1']);
    expect(headers['set-cookie']?.[0]).toMatch(/HttpOnly; SameSite=Lax/);

    const Cookie = headers['set-cookie']![0]!.split(';')[0]!;
    expect((await stranger.request('GET', '/api/stores', undefined, { Cookie })).status).toBe(200);
    await (await server.collect({ after: 0, token: undefined }, { extraHeaders: { Cookie } })).reach(1);
    const foreign = { Cookie, Origin: 'http://other.example' };
    expect((await stranger.request('POST', '/api/shutdown', undefined, foreign)).status).toBe(403);
  });

  it('asks a browser for it with a form', async () => {
    const open = (path: string) => stranger.request('GET', path, undefined, { Accept: 'text/html,*/*' });
    expect(await open('/kiosk')).toMatchObject({ status: 401, text: expect.stringContaining('name="token"') });
    expect((await open('/kiosk')).text).not.toContain('wrong');
    expect((await open('/kiosk?token=typo')).text).toContain('That token is wrong');
  });

  it('answers a script that puts it in the URL, and redirects to no other host', async () => {
    expect((await stranger.request('GET', `/api/stores?${inUrl}`)).status).toBe(200);
    expect((await stranger.request('GET', `//other.example/?${inUrl}`)).headers.location).toBe('/other.example/');
  });

  it('reads it from SYNCSCOPE_TOKEN, and does not print it', async () => {
    const { url, api, command } = await startServer({ env: { SYNCSCOPE_TOKEN: 'from-env' } });
    expect((await api.request('GET', '/healthz')).status).toBe(401);
    expect((await new ApiClient(url, 'from-env').request('GET', '/healthz')).status).toBe(200);
    expect(command.stdout).not.toContain('from-env');
  });
});

describe('beyond loopback', () => {
  it('makes a token, prints it in the URL and keeps it across a restart', async () => {
    const server = await startServer({ args: ['--host', '0.0.0.0'] });
    const printed = () => /\?token=(\w{32})/.exec(server.command.stdout)?.[1];
    const token = printed();
    expect((await server.api.request('GET', '/api/stores')).status).toBe(401);
    await expect(server.collect()).rejects.toThrow(/needs its token/);
    const byName = await new ApiClient(server.url, token).request('GET', '/healthz', undefined, { Host: 'bench-pc' });
    expect(byName.status).toBe(200);
    expect(statSync(join(server.dataDir, 'token')).mode & 0o077).toBe(0);

    await server.restart();
    expect(printed()).toBe(token);
  });
});

describe('under --read-only', () => {
  it('refuses every change, on HTTP and on the socket, and still shows the sync', async () => {
    const path = tempStore(albumFiles(1, 2));
    const server = await startServer({ args: [path, '--read-only'] });
    const client = await server.collect();
    await client.waitFor('MMSYNC_EVENT_MS_SYNCCOMPLETE');
    const before = await server.api.get<StoresResponse>('/api/stores');
    expect(before.service.readOnly).toBe(true);

    const changes = [
      'POST /api/stores',
      'DELETE /api/stores/stick',
      'PUT /api/stores/stick/faults',
      ...['sync', 'reset'].map((command) => `POST /api/stores/stick/${command}`),
      ...['cancel', 'suspend', 'resume', 'priority', 'notes'].map((command) => `POST /api/operations/1/${command}`),
      ...['imports', 'shutdown', 'demo/restart'].map((command) => `POST /api/${command}`),
    ];
    for (const change of changes) {
      const [method, route] = change.split(' ') as [string, string];
      expect(await server.api.request(method, route), change).toMatchObject(refusal(403, 'read-only'));
    }
    // The socket takes no commands at all. The server reads in order, so it has seen these once the client has left.
    for (const name of ['sync', 'shutdown', 'events']) (client.socket as Socket).emit(name, { store: 'stick', path });
    client.close();
    await expect.poll(async () => (await server.api.request('GET', '/metrics')).text).toMatch(/_socket_clients 0/);
    expect((await server.api.get<StoresResponse>('/api/stores')).seq).toBe(before.seq);
  });
});
