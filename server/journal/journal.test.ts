import { copyFileSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { EventScript } from '@/lib/run/event-script';
import { EMPTY_OVERVIEW, foldBatch, foldOverview } from '@/lib/run/overview';
import { Database } from '../sqlite/driver';
import { EngineRig, albumFiles, rigStore, startServer, tempDir, tempStore, until } from '../testing';
import { recordBuilds } from './fixtures/builds';
import { parseEvent } from './history';
import { Journal } from './journal';

const PAGE = { offset: 0, limit: 10 };

it('numbers events without a gap across stores and restarts, and folds to its own snapshot', async () => {
  const first = await rigStore(tempStore(albumFiles(2, 1)));
  const other = await first.rig.store(tempStore(albumFiles(1, 1)));
  await Promise.all([first.sync(), other.sync()]);
  await first.rig.close();
  const { service } = new EngineRig({}, { dataDir: first.rig.service.dataDir });
  expect(await service.sync(first.id, {})).toBe(3);
  await service.settled(3);

  const events = service.journal.history.events(0, 10_000).map(parseEvent);
  expect(events.map(({ seq }) => seq)).toEqual(events.map((_, index) => index + 1));
  expect(events.reduce(foldOverview, EMPTY_OVERVIEW)).toEqual(service.journal.overview);
  // A snapshot from any moment, with a stream that overlaps it.
  for (const { seq } of events) {
    const snapshot = foldBatch(EMPTY_OVERVIEW, events.slice(0, seq));
    const untouched = structuredClone(snapshot);
    expect(foldBatch(snapshot, events)).toEqual(service.journal.overview);
    expect(snapshot).toEqual(untouched);
  }
});

it('keeps the last keepRuns runs, and the latest of each store', async () => {
  const quiet = await rigStore(tempStore({ 'notes.txt': '' }), { keepRuns: 3 });
  const busy = await quiet.rig.store(tempStore({ 'notes.txt': '' }));
  await quiet.sync();
  for (let count = 0; count < 4; count += 1) await busy.sync();

  const { history, floor, overview } = quiet.rig.service.journal;
  expect(history.runs(undefined, PAGE).operations.map(({ id }) => id)).toEqual([5, 4, 1]);
  expect([1, 2].map((id) => history.problems(id, {}, PAGE).total)).toEqual([1, 0]);
  expect(history.runEvents(1, 0, 100)).toHaveLength(history.run(1)!.eventCount);
  expect(history.runEvents(2, 0, 100)).toEqual([]);
  expect(history.events(0, 1000)).toHaveLength(overview.seq - floor);
});

it.each([
  ['PRAGMA user_version = 99', /newer Syncscope/],
  ['PRAGMA application_id = 1', /not a Syncscope journal/],
])('leaves a file alone after %s', (change, cause) => {
  const path = join(tempDir(), 'journal.db');
  Journal.open(path, 1).journal.close();
  new Database(path).exec(change).close();
  const bytes = readFileSync(path);
  expect(() => Journal.open(path, 1)).toThrow(cause);
  expect(readFileSync(path).equals(bytes)).toBe(true);
});

describe('after the service was not closed', () => {
  it('a client that heard commits which a power cut undid is reset, and no number is used twice', async () => {
    const server = await startServer({ args: [tempStore(albumFiles(1, 1))] });
    await server.api.idle();
    const wal = join(server.dataDir, 'journal.db-wal');
    const durableBytes = statSync(wal).size;
    const lostRun = await server.api.sync('stick');
    const { lastSeq: heard } = await server.api.finished(lostRun);
    await server.kill();
    truncateSync(wal, durableBytes);

    await server.restart();
    await server.api.idle();
    const next = await server.api.finished(await server.api.sync('stick'));
    expect(next.lastSeq).toBeGreaterThan(heard);
    expect((await server.api.request('GET', `/api/operations/${lostRun}`)).status).toBe(404);
    expect(server.command.stderr).toContain('newest events were lost');
    const client = await server.collect({ after: heard });
    await client.reach(next.lastSeq);
    expect([client.resets.length, client.events]).toEqual([1, []]);
  });

  /** A journal of two runs, and the mark that a life in this boot would have left if it had been killed. */
  function abandoned(edit: (mark: string) => string) {
    const folder = tempDir();
    const { journal } = Journal.open(join(folder, 'journal.db'), 10);
    recordBuilds(journal, [500, 500]);
    const mark = readFileSync(join(folder, 'high-water'), 'utf8');
    journal.close();
    writeFileSync(join(folder, 'high-water'), edit(mark));
    return { seq: journal.overview.seq, ...Journal.open(journal.path, 10) };
  }

  it('a kill leaves no gap', () => {
    const { seq, journal, notice } = abandoned((mark) => mark);
    expect([journal.overview.seq, journal.floor, journal.nextRunId(), notice]).toEqual([seq, 0, 3, null]);
  });

  it('a journal whose mark is lost skips ahead, unless it was closed', () => {
    const { journal } = Journal.open(join(tempDir(), 'journal.db'), 10);
    recordBuilds(journal, [500]);
    const floorOfCopy = (...suffixes: string[]) => {
      const copy = join(tempDir(), 'journal.db');
      for (const suffix of suffixes) copyFileSync(journal.path + suffix, copy + suffix);
      return Journal.open(copy, 10).journal.floor;
    };
    expect(floorOfCopy('', '-wal')).toBe(journal.overview.seq + 1_000_000);
    journal.close();
    expect(floorOfCopy('')).toBe(0);
  });

  it('a reboot, which may have undone the mark too, skips all that could have been heard', () => {
    const { seq, journal } = abandoned(() => 'seq 1 run 0 another-boot');
    expect(journal.floor).toBe(journal.overview.seq);
    expect([journal.floor - seq, journal.nextRunId()]).toEqual([1_000_000, 10_003]);
    expect(journal.history.runs(undefined, PAGE).total).toBe(2);
  });
});

describe('stored runs are folded again', () => {
  it("version 1's get verdicts, and none is clean if its log had a line that could not be read", () => {
    const path = join(tempDir(), 'journal.db');
    new Database(path).exec(readFileSync(join(import.meta.dirname, 'fixtures/three-logs-1.sql'), 'utf8')).close();
    const { history, overview } = Journal.open(path, 10).journal;
    expect(overview.stores.map(({ id, runs }) => [id, runs[0]?.verdict])).toEqual([
      ['bad', 'unknown'],
      ['good', 'clean'],
      ['err', 'warnings'],
    ]);
    expect(history.run(1)?.findings[0]?.message).toMatch(/^1 log line could not be read. Line 2/);
    expect(history.problems(3, {}, PAGE).problems).toMatchObject([{ path: 'Folder 5', kind: 'READ' }]);
    expect(history.events(0, 100).map(({ seq }) => seq)).toEqual(Array.from({ length: overview.seq }, (_, n) => n + 1));
  });

  it('when another build folded them', async () => {
    const store = await rigStore(tempStore({ ...albumFiles(1, 2), 'empty.mp3': '', 'notes.txt': '' }));
    await store.sync({ labels: { build: '7' } });
    const { path } = store.rig.service.journal;
    const all = ({ history }: Journal) => {
      const run = history.run(1)!;
      const lists = [history.problems(1, {}, PAGE), history.problemGroups(1, {}, PAGE), history.changes(run, {}, PAGE)];
      return [
        history.runs(undefined, PAGE, { verdict: 'warnings', labels: { build: '7' } }).operations,
        lists,
        history.results(0, 9),
      ];
    };
    const before = all(store.rig.service.journal);
    expect(before[0]).toHaveLength(1);
    await store.rig.close();
    const stale = "UPDATE operations SET verdict = 'clean', summary = json_set(summary, '$.verdict', 'clean')";
    new Database(path).exec(`${stale}; UPDATE journal SET folded_by = 'an older build'`).close();
    expect(all(Journal.open(path, 10).journal)).toEqual(before);
  });
});

it('a large run is gone at once, and its rows over many turns', async () => {
  const { journal } = Journal.open(join(tempDir(), 'journal.db'), 10);
  const script = new EventScript(journal.nextRunId(), { imported: true }).start();
  for (let folder = 1; folder <= 6000; folder += 1) script.visit(folder, folder, 1, [folder]);
  journal.append(script.complete(6000).events);
  const left = () => journal.history.runEvents(1, 0, 20_000).length;

  expect(journal.deleteRunsOf('stick', 10)).toBe(1);
  expect([journal.history.run(1), journal.history.results(0, 9)]).toEqual([undefined, []]);
  expect(journal.history.events(0, 9).map((stored) => parseEvent(stored).type)).toEqual(['SYNCSCOPE_RUNS_PRUNED']);
  expect(left()).toBeGreaterThan(5000);
  await until('the sweep', () => left() === 0);
});
