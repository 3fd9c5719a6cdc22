import { rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isMmsyncType } from '@/lib/events/catalogue';
import { PASS_NAMES } from '@/lib/events/passes';
import type { EventDraft } from '@/lib/events/types';
import { printLine } from '@/lib/unit-log/print-line';
import { makeTrack } from '../../demo/media';
import { logText, startServer, tempStore } from '../../testing';
import { SavedFile } from './saved-file';

const CONTENT = { mp3: makeTrack('mp3', { title: 'Song' }), flac: 'damaged', m3u: 'x.mp3\nnowhere.mp3\n', nomedia: '' };

const file = fc
  .tuple(
    fc.array(fc.constantFrom('A/', 'B/', 'C/'), { maxLength: 3 }),
    fc.constantFrom('x.mp3', 'y.mp3', 'z.mp3', 'x.mp3', 'bad.flac', 'mix.m3u', '.nomedia'),
  )
  .map(([folders, name]) => folders.join('') + name);

const step = fc.record({
  remove: fc.option(fc.constantFrom('A', 'B/A', 'C', 'x.mp3')),
  unreadable: fc.subarray(['/B/', '/A/C/']),
  reset: fc.nat(4).map((roll) => roll === 0),
  request: fc.record(
    {
      passes: fc.subarray([...PASS_NAMES], { minLength: 1 }),
      recursive: fc.nat(3).map((roll) => roll > 0),
      force: fc.boolean(),
    },
    { requiredKeys: [] },
  ),
  command: fc.constantFrom(null, null, 'cancel', 'priority', 'queue'),
});

/** What a line can hold: no time for the events whose printed form has none, and nothing finer than a millisecond. */
function printedPart({ type, data }: EventDraft) {
  if (!('timestamp' in data)) return { type, data };
  return { type, data: { ...data, timestamp: /UPDATE|TRIM|RESET/.test(type) ? Math.floor(data.timestamp) : 0 } };
}

test('random runs of the engine, printed as lines, read back as the same events', async () => {
  const { api } = await startServer({ settings: { autoSync: false, playlistEntriesPerEvent: 1 } });
  const types = new Set<string>();
  const scenario = fc.tuple(
    fc.array(file, { minLength: 4, maxLength: 16 }),
    fc.array(step, { minLength: 2, maxLength: 4 }),
  );

  const property = fc.asyncProperty(scenario, async ([paths, steps]) => {
    const root = tempStore(Object.fromEntries(paths.map((path) => [path, CONTENT[path.split('.')[1] as 'mp3']])));
    const { id } = await api.attach(root);
    for (const { remove, unreadable, reset, request, command } of steps) {
      if (remove) rmSync(join(root, remove), { recursive: true, force: true });
      await api.put(`/api/stores/${id}/faults`, { unreadable, latencyMs: command ? 10 : 0 });
      const route = `/api/stores/${id}/${reset ? 'reset' : 'sync'}`;
      const { operation_id } = await api.post<{ operation_id: number }>(route, reset ? {} : request);
      // The sync may be over before the command comes, which makes just another run.
      if (command === 'queue') await api.sync(id, { force: true });
      else if (command) {
        await api.request(
          'POST',
          `/api/operations/${operation_id}/${command}`,
          command === 'priority' ? { path: '/C/' } : {},
        );
      }
      await api.idle();
    }

    const events = (await api.events()).filter((event) => event.store === id && isMmsyncType(event.type));
    let runs = 0;
    const reader = new SavedFile({ store: id, storeName: id, qnx: '7.0', nextRunId: () => ++runs });
    const lines = events.map((event) => `${new Date(event.time).toISOString()} ${printLine(event)}`);
    const read = [...reader.push(Buffer.from(logText(lines))), ...reader.end()].filter(
      ({ type }) => type !== 'SYNCSCOPE_RUN_OPENED',
    );
    // A broken rule or a run left incomplete would be an extra event here.
    expect(read.map(printedPart)).toEqual(events.map(printedPart));
    expect(read.map(({ time }) => time)).toEqual(events.map(({ time }) => Math.floor(time)));
    expect(runs).toBe(new Set(events.flatMap((event) => event.run ?? [])).size);
    for (const { type } of events) types.add(type);
    await api.delete(`/api/stores/${id}`);
  });
  await fc.assert(property, {
    seed: Number(process.env.FUZZ_SEED ?? 1),
    numRuns: Number(process.env.FUZZ_RUNS ?? 8),
    endOnFailure: true,
  });
  // Queued, prioritized and aborted syncs depend on timing, so only the rest are sure to have come.
  expect(types.size).toBeGreaterThanOrEqual(14);
}, 180_000);
