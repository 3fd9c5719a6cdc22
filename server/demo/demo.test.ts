import { describe, expect, it } from 'vitest';
import type { TrendsResponse } from '@/lib/api/trends';
import type { Run } from '@/lib/run/run';
import { startServer, until, type ApiClient } from '../testing';

/** Lifts the latency, which is there for people, and leaves the other faults. */
async function hurry(api: ApiClient): Promise<Record<string, Run>> {
  for (const { id, faults } of await api.stores()) {
    // The demo sets these ones' faults too, and a late write of ours could undo that.
    if (!/^(borrowed|bargain)/.test(id)) await api.put(`/api/stores/${id}/faults`, { ...faults, latencyMs: 0 });
  }
  const hasStruck = async () =>
    (await api.stores()).filter(({ faults }) => faults.pulled || faults.locked).length === 2;
  await until('both mishaps', hasStruck, 60_000);
  // Waiting for three calls to time out would take half a minute.
  await api.put('/api/stores/bargain-stick/faults', {});
  return Object.fromEntries((await api.idle()).map(({ name, runs }) => [name, runs.at(-1)!]));
}

const causes = ({ findings }: Run) => findings.map(({ kind, setting }) => setting ?? kind).sort();

describe('the demo', () => {
  it('has a store for each answer and a history of builds, and trims when run again', async () => {
    const { api, command } = await startServer({ demo: true, settings: { maxThreads: 3 } });
    expect(command.stdout).toContain('This is the demo');
    const first = await hurry(api);
    expect(first).toMatchObject({
      'Road trip stick': { state: 'complete', counts: { failed: 0, playlists: 14, unresolved: 0 }, errors: [] },
      'Borrowed stick': { state: 'aborted', abort: { error: 'READ', pass: 2 } },
      'Glovebox stick': { state: 'complete', counts: { failed: 6 }, errors: [{ type: 'READ', path: '/Old backup/' }] },
      'Library SD card': { state: 'complete', profile: 'qnx-default', waiting: { to: expect.any(Number) } },
    });
    expect(causes(first['Library SD card']!)).toEqual(['MaxRecursionDepth', 'SyncFileMask', 'extensions']);
    for (const run of Object.values(first)) expect(run.faults?.latencyMs).toBeGreaterThan(0);

    await api.post('/api/demo/restart');
    const second = await hurry(api);
    expect(second['Borrowed stick']).toMatchObject({ state: 'aborted', abort: { error: 'READ', pass: 2 } });
    expect(second['Road trip stick']!.counts.added).toBeGreaterThan(0);
    expect(second['Road trip stick']!.counts.removed).toBeGreaterThan(0);

    const { results } = await api.get<TrendsResponse>(`/api/trends?run=${second['Nightly rig stick']!.id}`);
    expect(results.map(({ labels }) => Number(labels.build))).toEqual([
      101, 102, 103, 104, 105, 106, 107, 108, 109, 110,
    ]);
  }, 180_000);

  it('starts again in mid-sync with a store that was forgotten, and leaves the list for real media', async () => {
    const server = await startServer({ demo: true });
    const { api } = server;
    await api.delete('/api/stores/glovebox-stick');
    const { operation_ids } = await api.post<{ operation_ids: number[] }>('/api/demo/restart');
    expect(operation_ids).toEqual([17, 18, 19, 20, 21]);
    await until('the new round', async () => (await api.get<Run>('/api/operations/17')).state !== 'pending');
    expect(await api.stores()).toHaveLength(6);

    await server.restart({ demo: false });
    expect(await server.api.stores()).toEqual([]);
  }, 120_000);
});
