import { existsSync, renameSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { makePhoto, makeTrack } from '../demo/media';
import { Refusal } from '../refusal';
import { EngineRig, freshContent, rigStore, tempStore, writeFiles, type Outcome, type RigStore } from '../testing';

/** A longer search: SYNCSCOPE_SEED=7 SYNCSCOPE_RUNS=500 npx vitest run random-syncs */
const { SYNCSCOPE_SEED = '20261221', SYNCSCOPE_RUNS = '20' } = process.env;

const folder = fc
  .array(fc.constantFrom('A', 'B', 'É 2'), { maxLength: 2 })
  .map((names) => `/${names.map((name) => `${name}/`).join('')}`);
const filePath = fc.tuple(folder, fc.constantFrom('1.mp3', '2.mp3', '3.flac')).map((parts) => parts.join(''));
const file = fc.oneof(
  { weight: 8, arbitrary: fc.record({ path: filePath, artist: fc.constantFrom('Ash', 'Birch', 'Cedar', 'damaged') }) },
  {
    weight: 3,
    arbitrary: fc.record({
      path: folder.map((path) => `${path}list.m3u`),
      lines: fc.array(filePath, { maxLength: 5 }),
    }),
  },
  {
    weight: 2,
    arbitrary: fc.record({
      path: fc.tuple(folder, fc.constantFrom('a.jpg', 'a.txt', '._1.mp3', 'B/.nomedia')).map((parts) => parts.join('')),
    }),
  },
);
const edit = fc.oneof(
  fc.record({ write: file }),
  fc.record({ remove: fc.oneof(filePath, folder) }),
  fc.record({ move: fc.tuple(folder, fc.constantFrom('A', 'B', 'C')) }),
);
const faults = fc.record({
  latencyMs: fc.constantFrom(0, 3, 8),
  unreadable: fc.array(
    fc.oneof(folder, filePath).filter((path) => path !== '/'),
    { maxLength: 2 },
  ),
  pulled: fc.nat(7).map((draw) => draw === 7),
});
const request = fc.record(
  {
    path: fc.oneof(folder, filePath),
    passes: fc.integer({ min: 1, max: 7 }),
    recursive: fc.boolean(),
    force: fc.boolean(),
    cancelCurrent: fc.boolean(),
  },
  { requiredKeys: [] },
);
const command = fc.oneof(
  { weight: 5, arbitrary: fc.record({ priority: folder }) },
  { weight: 3, arbitrary: fc.record({ edit }) },
  { weight: 2, arbitrary: fc.record({ plain: fc.constantFrom('cancel', 'suspend', 'resume', 'reset') }) },
  { weight: 1, arbitrary: fc.record({ faults }) },
  { weight: 1, arbitrary: fc.record({ request }) },
);
const round = fc.record({
  edits: fc.array(edit, { maxLength: 4 }),
  faults,
  request: fc.oneof(fc.constant({}), request),
  commands: fc.array(fc.tuple(fc.nat(40), command), { maxLength: 5 }),
});

/** Low limits, for the rounds before the last. */
const limits = fc.oneof(
  fc.constant({}),
  fc.record(
    Object.fromEntries(
      [
        'maxDepth',
        'maxFiles',
        'maxFolders',
        'maxFolderItems',
        'maxFolderMediaItems',
        'maxFolderNonMediaItems',
        'maxPlaylistEntries',
      ].map((key) => [key, fc.integer({ min: 1, max: 6 })]),
    ),
    { requiredKeys: [] },
  ),
);

type Value<T> = T extends fc.Arbitrary<infer V> ? V : never;

/** Each write gets a time of its own, far from any step that FAT or a time zone could explain. */
let clock = 1_600_000_000;

function apply(root: string, change: Value<typeof edit>) {
  if ('write' in change) {
    const { write } = change;
    let content: Buffer | string = write.path.endsWith('.jpg') ? makePhoto('jpg', { width: 8, height: 8 }) : '';
    if ('lines' in write) content = write.lines.join('\n');
    if ('artist' in write && write.artist !== 'damaged') content = makeTrack('mp3', { artist: write.artist });
    writeFiles(root, { [write.path]: content });
    utimesSync(join(root, write.path), 0, (clock += 100_003));
  } else if ('remove' in change) {
    if (change.remove !== '/') rmSync(join(root, change.remove), { recursive: true, force: true });
  } else {
    const [from, to] = [join(root, change.move[0]), join(root, change.move[1])];
    if (change.move[0] !== '/' && existsSync(from) && !existsSync(to)) renameSync(from, to);
  }
}

async function obey(root: string, store: RigStore, operation: number, order: Value<typeof command>) {
  const { service } = store.rig;
  if ('priority' in order) await service.prioritize(operation, order.priority);
  else if ('edit' in order) apply(root, order.edit);
  else if ('faults' in order) store.faults(order.faults);
  else if ('request' in order) await store.start(order.request);
  else if (order.plain === 'reset') await service.reset(store.id);
  else service[order.plain](operation);
}

/** A random path may not exist, and a command may come after the end. */
const refused = (error: unknown) => {
  if (!(error instanceof Refusal)) throw error;
};

async function play(root: string, store: RigStore, { edits, faults, request, commands }: Value<typeof round>) {
  const { rig } = store;
  for (const change of edits) apply(root, change);
  store.faults(faults);
  const operation = await store.start(request).catch(refused);
  if (!operation) return;
  await rig.waitFor('MMSYNC_EVENT_MS_SYNC_STARTED', ({ run }) => run === operation);
  for (const [delayMs, order] of commands) {
    await sleep(delayMs);
    await obey(root, store, operation, order).catch(refused);
  }
  await obey(root, store, operation, { plain: 'resume' }).catch(refused);
  for (const { id } of rig.service.store(store.id).runs) expectSound(await rig.finished(id));
}

function expectSound({ abort, counts, problems, events }: Outcome) {
  expect([undefined, 'cancelled', 'superseded', 'removed'], abort?.message ?? '').toContain(abort?.cause);
  expect(counts.found).toBe(counts.indexed + counts.skipped + counts.failed);
  expect(problems).toHaveLength(counts.skipped + counts.failed);
  expect(events.filter(({ time }, index) => time < (events[index - 1]?.time ?? 0))).toEqual([]);
}

it(
  'keeps the order rules through any edits, faults and commands, and ends as a fresh sync does',
  async () => {
    const story = fc.asyncProperty(
      fc.array(file, { minLength: 8, maxLength: 25 }),
      fc.array(round, { minLength: 2, maxLength: 4 }),
      limits,
      async (files, rounds, limits) => {
        const root = tempStore();
        for (const write of files) apply(root, { write });
        const store = await rigStore(root, { playlistEntriesPerEvent: 2, limits });
        const owners = new Map<number, string>();
        for (const next of rounds) {
          await play(root, store, next);
          for (const [path, fid] of Object.entries(existsSync(store.database) ? store.fids() : {})) {
            expect(owners.get(fid) ?? path).toBe(path);
            owners.set(fid, path);
          }
        }
        await store.rig.close();
        const unlimited = await new EngineRig({}, { dataDir: store.rig.service.dataDir }).store(root);
        const last = await unlimited.sync();
        expectSound(last);
        expect(store.content()).toEqual(await freshContent(root));
        expect(last.counts.indexed).toBe(
          store.value(
            'SELECT (SELECT count(*) FROM files WHERE accurate) + (SELECT count(*) FROM playlists WHERE accurate)',
          ),
        );
        await unlimited.rig.close();
      },
    );
    // Threads make a failure depend on timing, so shrinking it would take long and prove little.
    await fc.assert(story, { seed: Number(SYNCSCOPE_SEED), numRuns: Number(SYNCSCOPE_RUNS), endOnFailure: true });
  },
  Number(SYNCSCOPE_RUNS) * 10_000,
);
