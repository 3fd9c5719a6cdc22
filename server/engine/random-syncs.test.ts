import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Refusal } from '../refusal';
import { EngineRig, freshContent, rigStore, tempStore, writeFiles, type Outcome, type RigStore } from '../testing';
import {
  SEARCH,
  applyEdit,
  edit,
  file,
  filePath,
  folder,
  lowLimits,
  survey,
  unreadable,
  type Value,
} from './passes/fixtures/random-stick';

const oneIn = (count: number) => fc.nat(count - 1).map((draw) => draw === count - 1);
const faults = fc.record({ latencyMs: fc.constantFrom(0, 3, 8), unreadable, pulled: oneIn(10), locked: oneIn(12) });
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
/** What a mount point holds once its stick is gone. */
const swap = fc.record({ swap: fc.constantFrom<Record<string, string>>({}, { '.DS_Store': 'Bud1' }) });
const command = fc.oneof(
  { weight: 5, arbitrary: fc.record({ priority: folder }) },
  { weight: 3, arbitrary: fc.record({ edit }) },
  { weight: 2, arbitrary: fc.record({ plain: fc.constantFrom('cancel', 'suspend', 'resume', 'reset') }) },
  { weight: 1, arbitrary: fc.record({ faults }) },
  { weight: 1, arbitrary: fc.record({ request }) },
  { weight: 1, arbitrary: swap },
);
const round = fc.record({
  before: fc.array(fc.oneof({ weight: 10, arbitrary: fc.record({ edit }) }, { weight: 1, arbitrary: swap }), {
    maxLength: 4,
  }),
  faults,
  request: fc.oneof(fc.constant({}), request),
  commands: fc.array(fc.tuple(fc.nat(40), command), { maxLength: 5 }),
});

/** A random path may not exist, and a command may come after the end. */
const refused = (error: unknown) => {
  if (!(error instanceof Refusal)) throw error;
};

async function play(root: string, store: RigStore, { before, faults, request, commands }: Value<typeof round>) {
  const { rig } = store;
  const { service } = rig;
  const fids = () => (existsSync(store.database) ? store.fids() : {});
  /** The rows whose files stay on the stick all through the round, wherever the stick is. */
  let safe = Object.entries(fids());
  let stick = root;
  const dropGone = () => {
    const { media } = survey(stick);
    safe = safe.filter(([path]) => media.includes(path));
  };

  async function obey(order: Value<typeof command>, operation: number) {
    if ('edit' in order) {
      applyEdit(stick, order.edit);
      dropGone();
    } else if ('swap' in order) {
      if (stick !== root) return;
      renameSync(root, (stick = `${root}.away`));
      mkdirSync(root);
      writeFiles(root, order.swap);
    } else if ('priority' in order) await service.prioritize(operation, order.priority);
    else if ('faults' in order) store.faults(order.faults);
    else if ('request' in order) await store.start(order.request);
    else if (order.plain === 'reset') {
      safe = [];
      await service.reset(store.id);
    } else service[order.plain](operation);
  }

  dropGone();
  for (const order of before) await obey(order, 0);
  store.faults(faults);
  const operation = await store.start(request).catch(refused);
  if (operation) {
    await rig.waitFor('MMSYNC_EVENT_MS_SYNC_STARTED', ({ run }) => run === operation);
    for (const [delayMs, order] of commands) {
      await sleep(delayMs);
      await obey(order, operation).catch(refused);
    }
    await obey({ plain: 'resume' }, operation).catch(refused);
    for (const { id } of service.store(store.id).runs) expectSound(await rig.finished(id));
  }
  expect(fids()).toMatchObject(Object.fromEntries(safe));
  if (stick !== root) {
    rmSync(root, { recursive: true });
    renameSync(stick, root);
  }
  return fids();
}

function expectSound({ abort, counts, problems, events, ofType }: Outcome) {
  const causes = [undefined, 'cancelled', 'superseded', 'removed', 'not-answering'];
  expect(causes, abort?.message ?? '').toContain(abort?.cause);
  expect(problems).toHaveLength(counts.skipped + counts.failed);
  expect(events.filter(({ time }, index) => time < (events[index - 1]?.time ?? 0))).toEqual([]);
  if (abort) return;
  for (const change of ['added', 'changed', 'removed'] as const) {
    const paths = ofType('SYNCSCOPE_CHANGES').flatMap(({ data }) => (data.change === change ? data.paths : []));
    expect(paths).toHaveLength(counts[change]);
  }
  const trims = ofType('MMSYNC_EVENT_MS_SYNC_FOLDER_TRIM_COMPLETE');
  expect(trims.reduce((sum, { detail }) => sum + detail!.removed!, 0)).toBe(counts.removed);
}

it(
  'keeps the order rules and every row through any edits, faults and commands, and ends as a fresh sync does',
  async () => {
    const story = fc.asyncProperty(
      fc.array(file, { minLength: 8, maxLength: 25 }),
      fc.array(round, { minLength: 2, maxLength: 4 }),
      lowLimits,
      async (files, rounds, limits) => {
        const root = tempStore();
        for (const write of files) applyEdit(root, { write });
        const store = await rigStore(root, { playlistEntriesPerEvent: 2, fileTimeoutMs: 200, limits });
        const owners = new Map<number, string>();
        for (const next of rounds) {
          for (const [path, fid] of Object.entries(await play(root, store, next))) {
            expect(owners.get(fid) ?? path).toBe(path);
            owners.set(fid, path);
          }
        }
        await store.rig.close();
        const unlimited = await new EngineRig({}, { dataDir: store.rig.service.dataDir }).store(root);
        const last = await unlimited.sync();
        expectSound(last);
        expect(store.content()).toEqual(await freshContent(root));

        const { media, others } = survey(root);
        const rows = (where: string) =>
          store.value(
            `SELECT (SELECT count(*) FROM files WHERE ${where}) + (SELECT count(*) FROM playlists WHERE ${where})`,
          );
        expect(rows('true')).toBe(media.length);
        expect(last.counts).toMatchObject({
          found: media.length + others.length,
          skipped: others.length,
          indexed: rows('accurate'),
          failed: rows('NOT accurate'),
          unresolved: store.value('SELECT count(*) FROM playlist_entries WHERE fid = 0'),
        });
        await unlimited.rig.close();
      },
    );
    await fc.assert(story, SEARCH);
  },
  SEARCH.numRuns * 20_000,
);
