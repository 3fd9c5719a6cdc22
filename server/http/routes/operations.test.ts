import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import type { ChangesResponse, EventsResponse, ImportResponse, OperationsResponse } from '@/lib/api/responses';
import type { ProblemGroupsResponse, ProblemsResponse } from '@/lib/api/responses';
import type { TrendsResponse } from '@/lib/api/trends';
import { Replay, placeOfProblem } from '@/lib/run/replay';
import type { Run } from '@/lib/run/run';
import { TWO_STICKS_LOG, albumFiles, startServer, tempStore, unitDatabase, type TestServer } from '../../testing';

let server: TestServer;
const get = <Body>(path: string) => server.api.get<Body>(`/api/operations${path}`);
const exported = (run: number, format: string) =>
  server.api.request('GET', `/api/operations/${run}/export?format=${format}`);

/** Run 1 has warnings. Run 2 is clean, after the folder with the trouble was removed. */
beforeAll(async () => {
  server = await startServer({ settings: { autoSync: false, budgets: { totalMs: 600_000 } } });
  const root = tempStore({
    ...albumFiles(1, 2),
    'Old/é.mp3': '',
    'Old/b.mp3': '',
    'Old/Deep/c.mp3': '',
    'Old/a.txt': '',
  });
  const { id } = await server.api.attach(root);
  await server.api.finished(await server.api.sync(id, { labels: { build: '1', rig: 'a=b' } }));
  rmSync(join(root, 'Old'), { recursive: true });
  await server.api.finished(await server.api.sync(id, { labels: { build: '2', rig: 'a=b' } }));
});

test.each([
  ['verdict=warnings', [1]],
  ['label=build=2', [2]],
  ['label=rig=a=b', [2, 1]],
  ['label=rig=a=b&label=build=1', [1]],
  ['label=build=1&verdict=clean', []],
])('runs with %s', async (query, ids) => {
  const { operations, total } = await get<OperationsResponse>(`?store=stick&${query}`);
  expect([operations.map(({ id }) => id), total]).toEqual([ids, ids.length]);
});

test.each(['?label=build', '?verdict=good', '/1/changes?change=moved'])('%s is refused', async (query) => {
  expect((await server.api.request('GET', `/api/operations${query}`)).status).toBe(400);
});

test('changes are paged, filtered and searched, those inside a removed folder too', async () => {
  const paths = async (query: string) => (await get<ChangesResponse>(query)).changes.map(({ path }) => path);
  expect((await paths('/2/changes?change=removed')).sort()).toEqual(['/Old/Deep/c.mp3', '/Old/b.mp3', '/Old/é.mp3']);
  expect(await paths('/2/changes?change=added')).toEqual([]);
  expect(await paths('/2/changes?q=OLD/E')).toEqual(['/Old/é.mp3']);
  expect(await get('/1/changes?offset=1&limit=2')).toMatchObject({
    changes: (await get<ChangesResponse>('/1/changes')).changes.slice(1, 3),
    total: 5,
    counts: { added: 5, changed: 0, removed: 0 },
  });
});

test('problems are grouped by reason, and a group opens into its paths', async () => {
  const counts = async (query = '') =>
    (await get<ProblemGroupsResponse>(`/1/problems/groups${query}`)).groups.map(
      ({ outcome, count }) => `${count} ${outcome}`,
    );
  expect([await counts(), await counts('?outcome=skipped'), await counts('?q=deep')]).toEqual([
    ['3 failed', '1 skipped'],
    ['1 skipped'],
    ['1 failed'],
  ]);
  const [group] = (await get<ProblemGroupsResponse>('/1/problems/groups')).groups;
  expect(await get(`/1/problems?reason=${encodeURIComponent(group!.reason)}`)).toMatchObject({ total: 3 });
});

test("a unit's errors are in the API, the CSV and the report as in the tab, before and after its folders are named", async () => {
  const { store, operation_id } = await server.api.post<ImportResponse>('/api/imports', TWO_STICKS_LOG);
  const run = Number(operation_id);
  for (const place of ['Folder 5', '/E/']) {
    const { problems, tree } = new Replay(await server.api.events(run)).at(Infinity)!;
    const inTab = problems.map((problem) => ({ ...problem, path: placeOfProblem(problem, tree) }));
    expect(inTab).toMatchObject([{ path: place }]);
    expect((await get<ProblemsResponse>(`/${run}/problems`)).problems).toEqual(inTab);
    expect((await exported(run, 'csv')).text).toContain(`\r\n"${place}",files,failed,READ,"Read error (READ)"\r\n`);
    expect((await exported(run, 'html')).text).toContain(`<bdi class="paths">${place}</bdi>`);
    await server.api.put(
      `/api/stores/${store}/unit-database`,
      readFileSync(unitDatabase(['/', '/B/', '/C/', '/D/', '/E/'])),
    );
  }
});

test.each([
  ['jsonl', /^{"format":"syncscope-run","version":2,.*"verdict":"warnings"/],
  ['csv', /path,pass,outcome,kind,reason\r\n/],
  [
    'csv-verdict',
    /reason,setting,verdict\r\n.*,finding,files-failed,.*,warnings\r\n.*,skipped,.*,"extensions",warnings\r\n/,
  ],
  ['trace', /"verdict":"warnings"/],
  ['html', /<title>Warnings/],
  ['junit', /name="verdict" value="warnings"/],
])('the %s export gives the verdict', async (format, content) => {
  const { text, headers } = await exported(1, format);
  expect([headers['syncscope-verdict'], text]).toEqual(['warnings', expect.stringMatching(content)]);
});

test('labels, budgets, findings and changes travel with an export', async () => {
  const { operation_id: copy } = await server.api.post<ImportResponse>(
    '/api/imports',
    (await exported(1, 'jsonl')).text,
  );
  const { verdict, findings } = await get<Run>('/1');
  expect(await get(`/${copy}`)).toMatchObject({
    verdict,
    findings,
    labels: { build: '1' },
    budgets: { totalMs: 600_000 },
  });
  expect(await get(`/${copy}/changes`)).toEqual(await get('/1/changes'));
});

test("`before` gives a run's newest events up to there", async () => {
  const all = await server.api.events(1);
  const { events } = await get<EventsResponse>(`/1/events?before=${all.at(-1)!.seq}&limit=3`);
  expect(events).toEqual(all.slice(-4, -1));
});

test('a baseline is pinned and unpinned', async () => {
  const baseline = async () => (await server.api.get<TrendsResponse>('/api/trends?run=2')).baseline?.id;
  expect((await server.api.request('PUT', '/api/operations/2/baseline')).status).toBe(204);
  expect(await baseline()).toBe(2);
  await server.api.delete('/api/operations/2/baseline');
  expect(await baseline()).toBeUndefined();
});
