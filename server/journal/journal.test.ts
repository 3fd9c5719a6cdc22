import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, it } from 'vitest';
import { EMPTY_OVERVIEW, foldBatch, foldOverview } from '@/lib/run/overview';
import { EngineRig, albumFiles, rigStore, tempDir, tempStore } from '../testing';
import { parseEvent } from './history';
import { Journal } from './journal';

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
  const page = { offset: 0, limit: 10 };
  expect(history.runs(undefined, page).operations.map(({ id }) => id)).toEqual([5, 4, 1]);
  expect([1, 2].map((id) => history.problems(id, {}, page).total)).toEqual([1, 0]);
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
