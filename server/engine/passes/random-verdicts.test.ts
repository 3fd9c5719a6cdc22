import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { Explanation } from '@/lib/api/library';
import type { ImportResponse } from '@/lib/api/responses';
import { Replay } from '@/lib/run/replay';
import type { Run } from '@/lib/run/run';
import { EXPORT_FORMATS } from '@/server/export/export-run';
import { readLibrary } from '@/server/library/read-library';
import { EngineRig, startServer, tempDir, tempStore, type Outcome, type RigStore } from '@/server/testing';
import { SEARCH, applyEdit, edit, lowLimits, riskyFile, soundFile, survey, unreadable } from './fixtures/random-stick';

/** Most rounds have nothing wrong of their own, so that what an earlier one left is all that a run has to tell. */
const seldom = <T>(arbitrary: fc.Arbitrary<T>, otherwise: T) =>
  fc.oneof({ weight: 2, arbitrary: fc.constant(otherwise) }, { weight: 1, arbitrary });
const round = fc.record({
  edits: seldom(fc.array(edit, { maxLength: 3 }), []),
  unreadable: seldom(unreadable, []),
  limits: lowLimits,
});

/** Why the store is not as it should be, judged from its files and rows and not from any event. */
function faultsOf(root: string, store: RigStore, limits: Record<string, number>): string[] {
  const { media } = survey(root);
  const rows = store.rows(
    `SELECT basepath || filename AS path, accurate AND NOT stale AS isGood FROM folders JOIN (
       SELECT folderid, filename, accurate, stale FROM files UNION ALL
       SELECT folderid, filename, accurate, stale FROM playlists) USING (folderid)`,
  );
  const held = {
    maxFiles: 'SELECT count(*) FROM files',
    maxFolders: 'SELECT count(*) FROM folders',
    maxDepth: "SELECT max(length(basepath) - length(replace(basepath, '/', ''))) - 1 FROM folders",
    maxFolderMediaItems: 'SELECT max(filecount + playlistcount) FROM folders',
    maxPlaylistEntries: 'SELECT max(entrycount) FROM playlists',
  };
  return [
    ...media.filter((path) => !rows.some((row) => row.path === path && row.isGood)).map((path) => `lacks ${path}`),
    ...rows.filter(({ path }) => !media.includes(String(path))).map(({ path }) => `still has ${path}`),
    ...store.column('SELECT entry_text FROM playlist_entries WHERE fid = 0').map((text) => `cannot find ${text}`),
    ...Object.entries(held).flatMap(([key, query]) =>
      Number(store.value(query)) > (limits[key] ?? Infinity) ? key : [],
    ),
  ];
}

/** `explain` gives each problem of the last run its outcome, and calls indexed only what has an accurate row. */
function expectExplained(root: string, store: RigStore, { problems }: Outcome) {
  const explain = (path: string) =>
    readLibrary(store.database, { list: 'explanation', path, offset: 0, limit: 1 }) as Explanation;
  const accurate = store.paths('accurate');
  for (const path of survey(root).media.filter((path) => !path.endsWith('.m3u'))) {
    const problem = problems.find((it) => it.path === path || (it.path.endsWith('/') && path.startsWith(it.path)));
    const isKept = problem?.kind === 'unreadable' && accurate.includes(path);
    expect(explain(path).fate, path).toBe(problem && !isKept ? problem.outcome : 'indexed');
    if (!problem) expect(accurate).toContain(path);
  }
}

const judgement = ({ verdict, findings }: Run) => ({ verdict, findings });

it(
  'calls a run clean only if the files and rows are, and judges it alike live, reloaded, replayed and imported',
  async () => {
    const verdicts: unknown[] = [];
    const { api } = await startServer({ args: [tempStore()], settings: { autoSync: false } });
    const story = fc.asyncProperty(
      fc.array(soundFile, { minLength: 3, maxLength: 10 }),
      fc.array(riskyFile, { maxLength: 1 }),
      fc.array(round, { minLength: 3, maxLength: 3 }),
      async (sound, risky, rounds) => {
        const root = tempStore();
        const dataDir = tempDir();
        for (const write of [...sound, ...risky]) applyEdit(root, { write });
        let last: Run | undefined;
        for (const { edits, unreadable, limits } of rounds) {
          for (const change of edits) applyEdit(root, change);
          const rig = new EngineRig({ limits }, { dataDir });
          if (last) expect(judgement(rig.service.run(last.id))).toEqual(judgement(last));
          const store = await rig.store(root);
          store.faults({ unreadable });
          const run = (last = await store.sync());

          verdicts.push(run.verdict);
          if (run.verdict === 'clean') expect(faultsOf(root, store, limits)).toEqual([]);
          expectExplained(root, store, run);
          expect(judgement(new Replay(run.events).at(Infinity)!.run)).toEqual(judgement(run));
          const file = await text(Readable.from(EXPORT_FORMATS.jsonl.write(rig.service.journal.history, run)));
          const imported = await api.post<ImportResponse>('/api/imports', file);
          expect(judgement((await api.stores()).find(({ id }) => id === imported.store)!.runs[0]!)).toEqual(
            judgement(run),
          );
          await rig.close();
        }
      },
    );
    await fc.assert(story, SEARCH);
    expect(verdicts).toEqual(expect.arrayContaining(['clean', 'warnings']));
  },
  SEARCH.numRuns * 20_000,
);
