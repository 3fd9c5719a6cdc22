import { describe, expect, it } from 'vitest';
import type { Run } from '@/lib/run/run';
import { startServer, until, type ApiClient } from '../testing';

/** Lifts the latency, which is there for people, and leaves the other faults. */
async function hurry(api: ApiClient): Promise<Record<string, Run>> {
  for (const { id, faults } of await api.stores()) {
    // The demo sets this one's faults too, and a late write of ours could put the stick back.
    if (id !== 'borrowed-stick') await api.put(`/api/stores/${id}/faults`, { ...faults, latencyMs: 0 });
  }
  return Object.fromEntries((await api.idle()).map(({ name, runs }) => [name, runs.at(-1)!]));
}

describe('the demo', () => {
  it('shows a healthy stick, a card that waits, damage and a pulled stick; and trimming when run again', async () => {
    const { api, command } = await startServer({ demo: true });
    expect(command.stdout).toContain('This is the demo');
    const first = await hurry(api);
    expect(first).toMatchObject({
      'Road trip stick': { state: 'complete', counts: { failed: 0, playlists: 14, unresolved: 1 }, errors: [] },
      'Borrowed stick': { state: 'aborted', abort: { error: 'READ', pass: 2 } },
      'Glovebox stick': { state: 'complete', counts: { failed: 6 }, errors: [{ type: 'READ', path: '/Old backup/' }] },
      'Library SD card': { state: 'complete', waiting: { to: expect.any(Number) }, counts: { failed: 0 } },
    });
    for (const run of Object.values(first)) expect(run.faults?.latencyMs).toBeGreaterThan(0);

    await api.post('/api/demo/restart');
    const second = await hurry(api);
    expect(second['Borrowed stick']).toMatchObject({ state: 'aborted', abort: { error: 'READ', pass: 2 } });
    expect(second['Road trip stick']!.counts.added).toBeGreaterThan(0);
    expect(second['Road trip stick']!.counts.removed).toBeGreaterThan(0);
  }, 120_000);

  it('starts again in mid-sync, and brings back a store that was forgotten', async () => {
    const { api } = await startServer({ demo: true });
    await api.delete('/api/stores/glovebox-stick');
    const { operation_ids } = await api.post<{ operation_ids: number[] }>('/api/demo/restart');
    expect(operation_ids).toEqual([5, 6, 7, 8]);
    await until('the new round', async () => (await api.get<Run>('/api/operations/5')).state !== 'pending');
    expect(await api.stores()).toHaveLength(4);
  });

  it('leaves the list when the same data folder is next used for real media', async () => {
    const server = await startServer({ demo: true });
    await server.restart({ demo: false });
    expect(await server.api.stores()).toEqual([]);
  });
});
