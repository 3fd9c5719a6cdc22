import { afterEach, expect, it, vi } from 'vitest';
import { albumFiles, rigStore, tempStore } from '../../testing';
import { Stopwatch } from './stopwatch';

afterEach(() => vi.useRealTimers());

it('shares each wait out as the calls meanwhile spent their time, and leaves suspensions out', () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  const stopwatch = new Stopwatch();
  // Ahead of the database, these calls held nothing up.
  stopwatch.called('/a', 500, 500);
  vi.advanceTimersByTime(600);
  expect(stopwatch.spent()).toEqual({ mediumMs: 0, parsingMs: 0, databaseMs: 600 });
  stopwatch.waited(1000);
  stopwatch.suspended(5000);
  vi.advanceTimersByTime(6000);
  expect(stopwatch.spent()).toEqual({ mediumMs: 1000, parsingMs: 0, databaseMs: 600 });
  stopwatch.called('/b', 1000, 100);
  expect(stopwatch.spent()).toEqual({ mediumMs: 100, parsingMs: 900, databaseMs: 600 });
});

it('keeps the twenty slowest paths, each once', () => {
  const stopwatch = new Stopwatch();
  for (const round of [1, 2]) for (let ms = 1; ms <= 30; ms++) stopwatch.called(`/${ms}`, ms / round, 0);
  expect(stopwatch.slowest()).toEqual(Array.from({ length: 20 }, (_, i) => ({ path: `/${30 - i}`, ms: 30 - i })));
});

it('names the file that a sync waits for, and puts the wait down to the medium, also when it is cut short', async () => {
  const store = await rigStore(tempStore(albumFiles(1, 3)));
  await store.sync({ passes: ['files'] });
  store.faults({ latencyMs: 600_000 });
  const operation = await store.start({ passes: ['metadata'], force: true });
  const path = '/Album 1/Track 1.mp3';
  await store.rig.waitFor('SYNCSCOPE_PROGRESS', ({ run, data }) => run === operation && data.path === path);
  await new Promise((resolve) => setTimeout(resolve, 1000));
  store.faults({});
  const { timeSpent, slowest } = await store.rig.finished(operation);
  expect(timeSpent?.mediumMs).toBeGreaterThan(timeSpent!.parsingMs);
  expect(slowest?.[0]?.path).toBe(path);
});
