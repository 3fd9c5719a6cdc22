import { request } from 'node:http';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import type { EventsResponse, OperationsResponse, ProblemsResponse, StoresResponse } from '@/lib/api/responses';
import type { JournalEvent } from '@/lib/events/types';
import type { Store } from '@/lib/run/overview';
import type { Run } from '@/lib/run/run';
import { albumFiles, startServer, tempDir, tempStore, type ApiClient } from '../../testing';

const FILES = { ...albumFiles(3, 2), 'Bröken.mp3': '', 'notes.txt': 'x', '<b>.txt': 'x' };
let api: ApiClient;

beforeAll(async () => {
  ({ api } = await startServer({ args: [tempStore(FILES)] }));
  await api.idle();
});

async function attachSynced(name: string) {
  const store = await api.attach(tempStore(FILES, name));
  await api.idle();
  return store;
}

describe('stores', () => {
  it('are attached, listed with the event that the list reflects, and forgotten', async () => {
    const path = tempStore(albumFiles(1, 1), 'My Stick');
    const { status, headers, body } = await api.request<Store>('POST', '/api/stores', { path });
    expect([status, headers.location]).toEqual([201, '/api/stores/my-stick']);
    expect(body).toMatchObject({ id: 'my-stick', name: 'My Stick', mountpath: path });
    await api.idle();

    const { stores, seq } = await api.get<StoresResponse>('/api/stores');
    expect(stores.at(-1)).toEqual(await api.get('/api/stores/my-stick'));
    expect(seq).toBe((await api.events()).at(-1)?.seq);

    expect((await api.request('DELETE', '/api/stores/my-stick')).status).toBe(204);
    expect((await api.request('GET', '/api/stores/my-stick')).status).toBe(404);
  });

  it.each([
    ['no body', undefined, {}],
    ['no body, called JSON', undefined, { 'Content-Type': 'application/json' }],
    ['JSON called a form', '{"force":false}', { 'Content-Type': 'application/x-www-form-urlencoded' }],
    ['a byte-order mark', '\ufeff{}\r\n', {}],
    ['an offer of HTTP/2', '{}', { Connection: 'Upgrade, HTTP2-Settings', Upgrade: 'h2c', 'HTTP2-Settings': '' }],
    ['null', 'null', {}],
    ['null fields', { path: null, passes: null }, {}],
  ])('sync everything when asked with %s', async (_, body, headers) => {
    const answer = await api.request<{ operation_id: number }>('POST', '/api/stores/stick/sync', body, headers);
    expect(answer.status).toBe(202);
    const { scope } = await api.finished(answer.body.operation_id);
    expect(scope).toMatchObject({ path: '/', passes: ['files', 'metadata', 'playlists'], recursive: true });
  });

  it.each([[['files', 'playlists']], [[1, 4]], [5], ['files,playlists']])('take the passes %j', async (passes) => {
    const { scope } = await api.finished(await api.sync('stick', { passes } as never));
    expect(scope?.passes).toEqual(['files', 'playlists']);
  });

  it('are found under ~', async () => {
    const path = tempStore();
    const server = await startServer({ env: { HOME: join(path, '..') } });
    expect((await server.api.attach('~/stick')).mountpath).toBe(path);
  });

  it('are reset', async () => {
    const { id } = await attachSynced('to-reset');
    const { status, body } = await api.request<{ operation_id: number }>('POST', `/api/stores/${id}/reset`);
    expect(status).toBe(202);
    expect(await api.finished(body.operation_id)).toMatchObject({ state: 'complete', reset: {} });
  });

  it('have their faults replaced, not merged', async () => {
    const { id } = await attachSynced('faulty');
    await api.put(`/api/stores/${id}/faults`, { latencyMs: 5, unreadable: ['/Album 1/'] });
    const { faults } = await api.put<Store>(`/api/stores/${id}/faults`, { pulled: true });
    expect(faults).toEqual({ latencyMs: 0, unreadable: [], pulled: true });
  });
});

describe('operations', () => {
  it('are suspended, resumed, steered, annotated and cancelled', async () => {
    const { id: store } = await attachSynced('steered');
    await api.put(`/api/stores/${store}/faults`, { latencyMs: 60_000 });
    const at = `/api/operations/${await api.sync(store)}`;
    const state = async () => (await api.get<Run>(at)).state;
    await expect.poll(state).toBe('running');

    for (const [command, after] of Object.entries({ suspend: 'suspended', resume: 'running' })) {
      expect((await api.request('POST', `${at}/${command}`)).status).toBe(202);
      await expect.poll(state).toBe(after);
    }
    expect((await api.request('POST', `${at}/priority`, { path: '/Album 3' })).status).toBe(202);
    expect((await api.post<Run>(`${at}/notes`, { text: 'Slow here' })).notes).toMatchObject([{ text: 'Slow here' }]);
    expect((await api.request('POST', `${at}/cancel`)).status).toBe(202);
    await expect.poll(state).toBe('aborted');
    expect((await api.request('POST', `${at}/suspend`)).status).toBe(409);
  });

  it('are listed newest first, by store and by page', async () => {
    const { id } = await attachSynced('listed');
    const second = (await api.finished(await api.sync(id))).id;
    await api.finished(await api.sync(id));
    const page = await api.get<OperationsResponse>(`/api/operations?store=${id}&offset=1&limit=1`);
    expect(page).toMatchObject({ total: 3, offset: 1, limit: 1, operations: [{ id: second }] });
  });

  it.each([
    ['', ['/<b>.txt', '/Bröken.mp3', '/notes.txt']],
    ['outcome=failed', ['/Bröken.mp3']],
    ['pass=metadata', ['/Bröken.mp3']],
    ['pass=1&q=NOTES', ['/notes.txt']],
    ['q=BRÖ&outcome=', ['/Bröken.mp3']],
    ['q=%25', []],
  ])('list their problems for ?%s', async (query, paths) => {
    const { problems, total } = await api.get<ProblemsResponse>(`/api/operations/1/problems?${query}`);
    expect(problems.map(({ path }) => path).sort()).toEqual(paths);
    expect(total).toBe(paths.length);
  });
});

describe('events', () => {
  it('come in pages that join up', async () => {
    const page = await api.get<EventsResponse>('/api/events?after=2&limit=3');
    expect(page).toMatchObject({ events: [{ seq: 3 }, { seq: 4 }, { seq: 5 }], more: true, floor: 0 });
    expect(await api.get(`/api/events?after=${page.seq}`)).toMatchObject({ events: [], more: false });
  });

  it('of one operation are those of the journal that carry its id', async () => {
    const own = await api.events(1);
    expect(own.at(-1)?.type).toBe('MMSYNC_EVENT_MS_SYNCCOMPLETE');
    expect(own).toEqual((await api.events()).filter(({ run }) => run === 1));
  });

  it('are pulled one at a time until NONE, which is not journalled', async () => {
    await api.idle();
    const all = await api.events();
    const pulled: JournalEvent[] = [];
    for (let after = all.length - 3; pulled.length < 4; after = pulled.at(-1)!.seq) {
      pulled.push(await api.get(`/api/events/next?after=${after}`));
    }
    expect(pulled.pop()).toMatchObject({ type: 'MMSYNC_EVENT_NONE', code: 0, data: {}, seq: all.length });
    expect(pulled).toEqual(all.slice(-3));
    expect(await api.events()).toEqual(all);
  });

  it('that do not fit are answered with BUFFER_TOO_SMALL and the exact sizes in bytes', async () => {
    const all = await api.events();
    const after = all.findIndex((event) => JSON.stringify(event).includes('ö'));
    const sizes = all.slice(after).map((event) => Buffer.byteLength(JSON.stringify(event)));
    expect(await api.get(`/api/events/next?after=${after}&maxBytes=${sizes[0]! - 1}`)).toMatchObject({
      type: 'MMSYNC_EVENT_BUFFER_TOO_SMALL',
      data: { first_event: sizes[0], all_events: sizes.reduce((a, b) => a + b) },
    });
    expect(await api.get(`/api/events/next?after=${after}&maxBytes=${sizes[0]}`)).toEqual(all[after]);
  });
});

describe('a failure', () => {
  it.each([
    ['GET /api/nothing', undefined, 404, /no route/],
    ['GET /api/stores/nothing/files', undefined, 404, /nothing/],
    ['GET /api/stores/%E0%A4%A', undefined, 404, /./],
    ['GET /api/operations/999999', undefined, 404, /999999/],
    ['GET /api/operations/abc/problems', undefined, 404, /whole number/],
    ['GET /stores/%E0%A4%A', undefined, 400, /%/],
    ['GET /api/shutdown', undefined, 405, /POST/],
    ['POST /kiosk', undefined, 405, /GET/],
    ['GET /api/events?after=-1', undefined, 400, /"after"/],
    ['GET /api/events?limit=1e3', undefined, 400, /"limit"/],
    ['GET /api/stores/stick/files?kind=song', undefined, 400, /"kind".*audio/],
    ['POST /api/stores', undefined, 400, /"path"/],
    ['POST /api/stores', { path: join(tempDir(), 'missing') }, 400, /does not exist/],
    ['POST /api/stores', { path: 'a\0b' }, 400, /NUL/],
    ['POST /api/stores', '{"path":', 400, /not JSON/],
    ['POST /api/stores', '[]', 400, /object/],
    ['POST /api/stores/stick/sync', { forse: true }, 400, /unknown key "forse"/],
    ['POST /api/stores/stick/sync?force=true', undefined, 400, /"force".*body/],
    ['POST /api/stores/stick/sync', { passes: ['tags'] }, 400, /"passes".*metadata/],
    ['POST /api/stores/stick/sync', { path: '/../..' }, 400, /leaves the mediastore/],
    ['POST /api/stores/stick/reset', { path: '/Album 1' }, 400, /unknown key "path"/],
    ['PUT /api/stores/stick/faults', { latencyMs: -1 }, 400, /"latencyMs"/],
    ['POST /api/demo/restart', undefined, 409, /demo/],
  ])('of %s %j is a %i that names the cause', async (call, body, status, message) => {
    const [method, path] = call.split(' ') as [string, string];
    const answer = await api.request(method, path, body);
    expect(answer.body).toEqual({ error: { code: expect.any(String), message: expect.stringMatching(message) } });
    expect(answer.status).toBe(status);
  });

  it.each([
    ['declared', { 'Content-Length': '2000000000' }],
    ['endless', {}],
  ])('of a %s body over the limit comes before the body ends', async (_, headers) => {
    const call = request(`${api.url}/api/stores`, { method: 'POST', headers });
    const status = new Promise((resolve) => call.on('response', (answer) => resolve(answer.statusCode)));
    call.on('error', () => undefined).write(' '.repeat(1_100_000));
    expect(await status).toBe(413);
    call.destroy();
  });
});

describe('the service', () => {
  it('counts passes, files, errors, the queue and clients in /metrics', async () => {
    const server = await startServer({ args: [tempStore({ ...FILES, 'Hidden/.nomedia': '' })] });
    await (await server.collect()).waitFor('MMSYNC_EVENT_MS_SYNCCOMPLETE');
    const { text, headers } = await server.api.request('GET', '/metrics');
    expect(headers['content-type']).toMatch(/^text\/plain; version=0.0.4/);
    expect(text.split('\n')).toEqual(
      expect.arrayContaining([
        'syncscope_pass_duration_seconds_count{source="engine",pass="metadata"} 1',
        'syncscope_first_playable_seconds_count{source="engine"} 1',
        'syncscope_operations_total{source="engine",outcome="complete"} 1',
        'syncscope_files_total{source="engine",outcome="indexed"} 6',
        'syncscope_files_total{source="engine",outcome="failed"} 1',
        'syncscope_sync_errors_total{source="engine",type="DOTNOMEDIAFILE"} 1',
        'syncscope_sync_errors_total{source="engine",type="READ"} 0',
        'syncscope_verdicts_total{source="engine",verdict="warnings"} 1',
        'syncscope_verdicts_total{source="engine",verdict="clean"} 0',
        'syncscope_findings_total{source="engine",kind="files-failed"} 1',
        'syncscope_store_verdicts{verdict="warnings"} 1',
        'syncscope_pass_duration_seconds_count{source="unit",pass="files"} 0',
        'syncscope_queue_length 0',
        'syncscope_socket_clients 1',
      ]),
    );
    const leastLag = async () =>
      /^\w+lag_min_seconds (.*)/m.exec((await server.api.request('GET', '/metrics')).text)?.[1];
    await expect.poll(async () => Number(await leastLag()), { interval: 200 }).toBeLessThan(0.01);
  });

  it('shows names as text on /plain, with no script', async () => {
    await attachSynced('<script>stick');
    const { text } = await api.request('GET', '/plain');
    expect(text).toContain('&#60;script&#62;stick');
    expect(text).not.toContain('<script');
  });

  it('aborts running syncs on shutdown, then stays up and refuses new ones', async () => {
    const { api } = await startServer({ args: [tempStore(FILES)] });
    await api.idle();
    await api.put('/api/stores/stick/faults', { latencyMs: 60_000 });
    await api.sync('stick');
    expect(await api.post('/api/shutdown')).toMatchObject({ state: 'stopped' });

    const types = (await api.events()).map(({ type }) => type).filter((type) => /SHUTDOWN|ABORTED/.test(type));
    expect(types).toEqual(['MMSYNC_EVENT_SHUTDOWN', 'MMSYNC_EVENT_SYNCABORTED', 'MMSYNC_EVENT_SHUTDOWN_COMPLETED']);
    const refused = await api.request('POST', '/api/stores/stick/sync');
    expect(refused).toMatchObject({ status: 503, body: { error: { code: 'shut-down' } } });
    expect(await api.get('/api/stores/stick/files')).toMatchObject({ total: 7 });
    expect(await api.post('/api/shutdown')).toMatchObject({ state: 'stopped' });
  });
});
