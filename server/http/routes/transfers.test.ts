import { readFileSync, readdirSync } from 'node:fs';
import { request } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { text as readText } from 'node:stream/consumers';
import { beforeAll, describe, expect, test } from 'vitest';
import type { ErrorResponse, ImportResponse, OperationsResponse, StoresResponse } from '@/lib/api/responses';
import type { TraceEvent } from '@/lib/export/chrome-trace';
import type { Run } from '@/lib/run/run';
import { Replay } from '@/lib/run/replay';
import { Database } from '../../sqlite/driver';
import { TWO_STICKS_LOG, albumFiles, logText, plainSync, startServer, tempStore } from '../../testing';
import { unitDatabase, until, type TestServer } from '../../testing';

const VERSION_1 = readFileSync(join(import.meta.dirname, '../../export/fixtures/run-version-1.jsonl'), 'utf8');

let server: TestServer;
/** A finished run of our engine, with a fault, problems and a note. */
let engineRun: Run;

beforeAll(async () => {
  server = await startServer({ settings: { autoSync: false } });
  const files = { ...albumFiles(3, 2), '=1+1.mp3': 'not audio', 'a;=cmd "x",\n@y.txt': '', 'mix.m3u': 'gone.mp3\n' };
  const { id } = await server.api.attach(tempStore(files));
  await server.api.put(`/api/stores/${id}/faults`, { unreadable: ['/Album 2/'] });
  const run = await server.api.sync(id);
  await server.api.finished(run);
  engineRun = await server.api.post<Run>(`/api/operations/${run}/notes`, { text: 'Slow on build 7 <b>', at: 0 });
});

const upload = (body: string | Buffer, query = '', to = server) =>
  to.api.post<ImportResponse>(`/api/imports${query}`, body);
const exported = (run: number | null, format = 'jsonl') =>
  server.api.request('GET', `/api/operations/${run}/export?format=${format}`);
const runsOf = async (store: string) =>
  (await server.api.get<OperationsResponse>(`/api/operations?store=${store}`)).operations.reverse();

/** All that the screens show of a run, without what the journal that holds it decides. */
async function picture(from: TestServer, id: number | null) {
  const {
    id: _,
    store,
    imported,
    firstSeq,
    positionSeq,
    lastSeq,
    ...run
  } = await from.api.get<Run>(`/api/operations/${id}`);
  const fold = new Replay(await from.api.events(id!)).at(Infinity)!;
  const events = fold.events.map(({ seq, store, run, ...event }) => event).slice(1);
  const problems = await from.api.get(`/api/operations/${id}/problems`);
  return { run, events, problems, folders: fold.tree.folders.all.map(({ parent, children, ...folder }) => folder) };
}

describe('importing a log', () => {
  test('makes a store with a run for each operation', async () => {
    const { store, operation_id, runs } = await upload(TWO_STICKS_LOG, '?name=Bench <3>.log');
    expect([store, runs]).toEqual(['bench-3-log', 2]);
    expect(await runsOf(store)).toMatchObject([
      { operation_id: 7, source: 'unit', imported: true, state: 'complete', durationMs: 4200 },
      { operation_id: 8, id: operation_id, state: 'aborted', abort: { error: 'READ' } },
    ]);
    expect(await server.api.get(`/api/stores/${store}`)).toMatchObject({
      name: 'Bench <3>.log',
      kind: 'import',
      log: { state: 'ended', lines: 21, events: 19, ignored: 2 },
    });
  });

  test("its operations collide with neither ours nor another log's", async () => {
    const log = logText(plainSync(engineRun.id));
    const ids = (await Promise.all([upload(log), upload(log)])).map((answer) => answer.operation_id);
    expect(new Set([engineRun.id, ...ids]).size).toBe(3);
    expect(await server.api.get(`/api/operations/${engineRun.id}`)).toEqual(engineRun);
  });

  test('takes the QNX version', async () => {
    const { store } = await upload('MMSYNC_EVENT_SYNCABORTED(operation ID 1, error 9)', '?qnx=6.6');
    expect(await runsOf(store)).toMatchObject([{ abort: { error: 'DATABASE' } }]);
  });

  test('forgetting the store deletes its runs', async () => {
    const { store } = await upload(TWO_STICKS_LOG);
    await server.api.delete(`/api/stores/${store}`);
    expect(await runsOf(store)).toEqual([]);
  });

  test('one that a crash cuts short is gone at the next start', async () => {
    const own = await startServer();
    const log = logText(Array.from({ length: 100_000 }, (_, index) => plainSync(index + 1)).flat());
    const sent = upload(log, '', own).catch(() => 'cut');
    await until('the first runs', async () => (await own.api.stores())[0]?.runs.length || null);
    await own.kill();
    expect(await sent).toBe('cut');
    await own.restart();
    expect(await own.api.stores()).toEqual([]);
    expect(await own.api.get('/api/operations')).toMatchObject({ total: 0 });
  });
});

describe('a file that is refused imports nothing', () => {
  const lines = VERSION_1.trimEnd().split('\n');
  const foreign = JSON.stringify({ time: 1, type: 'SYNCSCOPE_STORE_FORGOTTEN', data: {} });
  const seq = async () => (await server.api.get<StoresResponse>('/api/stores')).seq;

  test.each([
    ['cut between lines', logText(lines.slice(0, -1)), 400, /cut short: it holds \d+ of its \d+ events/],
    ['cut in a line', VERSION_1.slice(0, -20), 400, /cut short/],
    ['too new', VERSION_1.replace('"version":1', '"version":3'), 400, /newer Syncscope/],
    ['of another program', '{"format":"other","version":1}\n', 400, /not a run exported by Syncscope/],
    ['without its header', logText(lines.slice(1)), 400, /not a run exported by Syncscope/],
    ['damaged', logText(lines.with(3, '{oops')), 400, /line 4 is not JSON/],
    [
      'with a trailing comma',
      logText(lines.with(36, lines[36]!.replace(/}$/, ',}'))),
      400,
      /line 37 is not JSON, at column \d+: a comma with nothing after/,
    ],
    [
      'with commas between lines',
      lines.join(',\n'),
      400,
      /line 1 is not JSON, at column 111: a comma after the object/,
    ],
    ['with a number as text', VERSION_1.replace('"pass":1', '"pass":"1"'), 400, /line 4: data.pass is the text "1"/],
    [
      'with its version as text',
      VERSION_1.replace('"version":1', '"version":"1"'),
      400,
      /line 1: version is the text "1"/,
    ],
    ['with a wrong value', VERSION_1.replace('"pass":1', '"pass":3'), 400, /damaged at line \d+: data.pass/],
    ["with an event that is no run's", logText(lines.with(3, foreign)), 400, /damaged at line 4/],
    ['with two runs', VERSION_1 + VERSION_1, 400, /A file holds one run/],
    ['with no event', 'hello\n', 400, /no mm-sync event/],
    ['with an endless line after good ones', TWO_STICKS_LOG + 'x'.repeat(1.1e6), 413, /line 22 is longer/],
  ])('%s', async (_, body, status, message) => {
    const before = await seq();
    const answer = await server.api.request<ErrorResponse>('POST', '/api/imports?name=f', body);
    expect([answer.status, answer.body.error.message]).toEqual([status, expect.stringMatching(message)]);
    expect(await seq()).toBe(before);
    expect(readdirSync(join(server.dataDir, 'uploads'))).toEqual([]);
  });

  test('one past the size limit, before its body is sent', async () => {
    const status = await new Promise((resolve) => {
      const headers = { 'Content-Length': 600 << 20 };
      const sending = request(`${server.url}/api/imports`, { method: 'POST', headers }, (answer) => {
        resolve(answer.statusCode);
        sending.destroy();
      });
      sending.on('error', resolve).flushHeaders();
    });
    expect(status).toBe(413);
  });

  test('a client that reads nothing until it has sent the whole file still gets the reason', async () => {
    const { host, hostname, port } = new URL(server.url);
    const body = Buffer.alloc(100 << 20, 'a');
    const socket = connect(Number(port), hostname).pause();
    socket.write(`POST /api/imports HTTP/1.1\r\nHost: ${host}\r\nContent-Length: ${body.length}\r\n\r\n`);
    await new Promise((resolve, reject) => socket.on('error', reject).write(body, resolve));
    expect(await readText(socket)).toMatch(/^HTTP\/1.1 413[^]*line 1 is longer than the limit/);
  });

  test('an upload that breaks off', async () => {
    const before = await seq();
    const sending = request(`${server.url}/api/imports`, { method: 'POST' }).on('error', () => undefined);
    sending.write(TWO_STICKS_LOG);
    const uploads = () => readdirSync(join(server.dataDir, 'uploads')).length;
    await expect.poll(uploads).toBe(1);
    sending.destroy();
    await expect.poll(uploads).toBe(0);
    expect(await seq()).toBe(before);
  });
});

describe('export', () => {
  test("our run and a unit's, imported into an empty data folder, are the same runs", async () => {
    const { store } = await upload(TWO_STICKS_LOG + plainSync(7)[1]!);
    await server.api.put(`/api/stores/${store}/unit-database`, readFileSync(unitDatabase()));
    const [unitRun] = await runsOf(store);
    expect([engineRun.counts.failed > 0, unitRun!.brokenRuleCount]).toEqual([true, 1]);
    const other = await startServer();
    for (const { id } of [engineRun, unitRun!]) {
      const { operation_id } = await upload((await exported(id)).text, '', other);
      expect(await picture(other, operation_id)).toEqual(await picture(server, id));
    }
  });

  test('a run exported in mid-sync is imported as incomplete', async () => {
    const { id } = await server.api.attach(tempStore(albumFiles(1, 1), 'slow'));
    await server.api.put(`/api/stores/${id}/faults`, { latencyMs: 60_000 });
    const run = await server.api.sync(id);
    const { store } = await upload((await exported(run)).text);
    expect(await runsOf(store)).toMatchObject([{ state: 'incomplete', source: 'engine', imported: true }]);
    await server.api.post(`/api/operations/${run}/cancel`);
    await server.api.finished(run);
  });

  test('a file of version 1 is still read, also after PowerShell has saved it', async () => {
    for (const body of [VERSION_1, Buffer.from(`\ufeff${VERSION_1.replaceAll('\n', '\r\n')}`, 'utf16le')]) {
      const { run, folders } = await picture(server, (await upload(body)).operation_id);
      expect(run).toMatchObject({
        state: 'complete',
        errors: [{ type: 'READ' }],
        notes: [{ text: 'Tried on a cold start' }],
      });
      expect(run.passes.map(({ pass }) => pass)).toEqual([1, 2, 4]);
      expect(folders.map(({ path }) => path)).toEqual(['/', '/Album 1/', '/Album 2/']);
    }
  });

  test('the CSV has a row for each problem, and no formula', async () => {
    const { text, headers } = await exported(engineRun.id, 'csv');
    expect(headers['content-disposition']).toBe(`attachment; filename="stick-run-${engineRun.id}-problems.csv"`);
    const { total } = await server.api.get<{ total: number }>(`/api/operations/${engineRun.id}/problems`);
    expect(text.split('\r\n')).toHaveLength(total + 2);
    expect(text).toContain('"/=1+1.mp3",metadata,failed,damaged,');
    expect(text).toContain(`"/a;'=cmd ""x"",\n'@y.txt",files,skipped,`);
  });

  test('the trace has a slice for each pass and folder, in microseconds', async () => {
    const [run] = await runsOf((await upload(TWO_STICKS_LOG)).store);
    const { traceEvents } = (await exported(run!.id, 'trace')).body as { traceEvents: TraceEvent[] };
    expect(traceEvents.filter(({ ph }) => ph !== 'M').map(({ name, ts, dur }) => [name, ts, dur])).toEqual([
      ['Sync', 0, 4_200_000],
      ['Files pass', 0, 1_000_000],
      ['Metadata pass', 1_000_000, 3_000_000],
      ['Playlists pass', 4_000_000, 100_000],
      ['Folder 1', 10_000, 80_000],
      ['Folder 2', 100_000, 300_000],
      ['Folder 3', 410_000, 390_000],
      ['First playable', 250_000, undefined],
    ]);
  });

  test('an unknown format or run is refused', async () => {
    expect([(await exported(engineRun.id, 'xml')).status, (await exported(99_999)).status]).toEqual([400, 404]);
  });
});

describe("a unit's database", () => {
  const put = (store: string, body: Buffer | string, query = '') =>
    server.api.request<ErrorResponse>('PUT', `/api/stores/${store}/unit-database${query}`, body);
  const paths = async (run: Run) => (await picture(server, run.id)).folders.map(({ path, name }) => path ?? name);

  test('names the folders of every run, or of one', async () => {
    const { store } = await upload(TWO_STICKS_LOG);
    const [first, second] = (await runsOf(store)) as [Run, Run];
    expect((await put(store, readFileSync(unitDatabase()))).body).toEqual({ folders: 3, runs: 1 });
    expect([await paths(first), await paths(second)]).toEqual([['/', '/Music/', '/Music/Live/'], ['Folder 5']]);
    await put(store, readFileSync(unitDatabase(['/', '/A/', '/B/', '/C/', '/Ünï/'])), `?run=${second.id}`);
    expect([await paths(first), await paths(second)]).toEqual([
      ['/', '/Music/', '/Music/Live/'],
      ['/Ünï/', '/'],
    ]);
  });

  const database = (sql: string) => new Database(':memory:').exec(sql).serialize();
  const endless = 'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n WHERE i < 0';
  test.each([
    ['text', () => 'hello '.repeat(100), /not a SQLite database/],
    ['cut', () => readFileSync(unitDatabase()).subarray(0, 4200), /malformed|no folder/],
    ['of something else', () => database('CREATE TABLE songs (id)'), /no folders table/],
    ['without paths', () => database('CREATE TABLE folders (folderid, parentid)'), /no basepath column/],
    ['a view', () => database(`CREATE VIEW folders (folderid) AS ${endless}`), /no folders table/],
  ])('is refused when it is %s', async (_, body, message) => {
    const answer = await put((await upload(TWO_STICKS_LOG)).store, body());
    expect([answer.status, answer.body.error.message]).toEqual([400, expect.stringMatching(message)]);
  });

  test('is refused for a store that our engine syncs', async () => {
    expect((await put(engineRun.store, readFileSync(unitDatabase()))).status).toBe(409);
  });
});
