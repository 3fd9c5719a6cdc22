import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EventScript, FROM_A_UNIT } from './event-script';
import { describeRow, folderPassState, treeRows, type TreeView } from './tree-rows';

function rowsOf(script: EventScript, view: Partial<TreeView> = {}) {
  const all = { filter: '', onlyProblems: false, slowest: false, isExpanded: () => true };
  return treeRows(script.moment.tree.folders.all, { ...all, ...view });
}
const outline = (script: EventScript, view?: Partial<TreeView>) =>
  rowsOf(script, view).map(({ level, folder }) => '-'.repeat(level - 1) + folder.name);

const music = () =>
  new EventScript()
    .start()
    .visit(0, 1, 1, [1, '/'])
    .visit(1, 3, 1, [2, '/Music/'], 1)
    .visit(3, 13, 1, [3, '/Music/Cafe\u0301/'], 5)
    .folder(13, 'TRIM_COMPLETE', 1, [4, '/Photos/'], 2)
    .visit(13, 18, 1, [4, '/Photos/'], 3)
    .pass(20, 1)
    .problem(21, [3, '/Music/Cafe\u0301/bad.mp3']);

test('counts, time and problems roll up from below', () => {
  expect(rowsOf(music())[0]?.totals).toEqual({
    files: 9,
    added: 9,
    changed: 0,
    removed: 2,
    failed: 1,
    skipped: 0,
    ms: 18,
  });
});

test('a filter keeps the way down to each match, however its accents are written', () => {
  expect(outline(music(), { filter: 'CAFÉ' })).toEqual(['/', '-Music', '--Cafe\u0301']);
  expect(outline(music(), { onlyProblems: true })).toEqual(['/', '-Music', '--Cafe\u0301']);
  expect(outline(music(), { isExpanded: ({ path }) => path === '/' })).toEqual(['/', '-Music', '-Photos']);
});

test("slowest first goes by each folder's own time", () => {
  expect(outline(music(), { slowest: true })).toEqual(['Cafe\u0301', 'Photos', 'Music', '/']);
});

test("a row tells each pass's state", () => {
  const script = music().folder(22, 'STARTED', 2, [2, '/Music/']);
  const words = (row: number) => describeRow(rowsOf(script)[row]!, script.run);
  expect(words(1)).toMatch(/^files pass done, metadata pass reading, playlists pass not reached/);
  script
    .folder(23, 'COMPLETE', 2, [2, '/Music/'])
    .pass(24, 2)
    .folder(25, 'STARTED', 4, [4, '/Photos/'])
    .abort(26, 'READ');
  expect(words(3)).toMatch(/metadata pass nothing to do, playlists pass cut short/);
});

test('a folder is done only when all below it is', () => {
  const script = music().visit(22, 23, 2, [2, '/Music/']).visit(23, 24, 2, [3, '/Music/Cafe\u0301/']);
  const states = () => rowsOf(script).map(({ folder }) => folderPassState(folder, 2, script.run));
  expect(states()).toEqual(['not reached', 'partly done', 'done', 'not reached']);
  script.folder(24, 'CONTENTS_COMPLETE', 2, [2, '/Music/']);
  expect(states()[1]).toBe('done');
});

test('a folder is not blamed for a suspension, or for a priority folder that cut in', () => {
  const script = new EventScript().start().folder(0, 'STARTED', 1, [1, '/']).suspend(10).resume(1010);
  script.priority(1020, 1520, 1, [9, '/Deep/Down/']).folder(1530, 'COMPLETE', 1, [1, '/']);
  expect(rowsOf(script).map(({ folder }) => [folder.name, folder.ownMs])).toEqual([
    ['/', 30],
    ['Deep', 0],
    ['Down', 500],
  ]);
  expect(outline(script.visit(1530, 1531, 1, [2, '/Deep/']))).toEqual(['/', '-Deep', '--Down']);
});

test("a unit's folders nest once its log shows where they end, and take their names from its database", () => {
  const script = new EventScript(1, FROM_A_UNIT).start().visit(0, 1, 1, [1]).visit(1, 2, 1, [2]);
  expect(outline(script)).toEqual(['Folder 1', 'Folder 2']);
  script.folder(2, 'CONTENTS_COMPLETE', 1, [2]).visit(2, 3, 1, [3]);
  expect(outline(script)).toEqual(['Folder 1', '-Folder 2', '-Folder 3']);

  const folders = ['/', '/A/', '/B/'].map((path, index) => ({
    folderid: index + 1,
    parentid: Math.min(index, 1),
    path,
  }));
  script.add(9, { type: 'SYNCSCOPE_FOLDERS_NAMED', data: { folders } });
  expect(outline(script)).toEqual(['/', '-A', '-B']);
});

test('a tree 5,000 deep needs no stack', () => {
  expect(rowsOf(new EventScript().start().visit(0, 1, 1, [1, '/a'.repeat(5000) + '/']))).toHaveLength(5001);
});

test('whatever a garbled log says, each folder has exactly one row', () => {
  const step = fc.tuple(fc.constantFrom('STARTED', 'COMPLETE', 'CONTENTS_COMPLETE'), fc.integer({ min: 1, max: 6 }));
  fc.assert(
    fc.property(fc.array(step, { maxLength: 40 }), (steps) => {
      const script = new EventScript(1, FROM_A_UNIT).start();
      steps.forEach(([what, id], at) => script.folder(at, what, 1, [id]));
      const ids = new Set(steps.filter(([what]) => what !== 'CONTENTS_COMPLETE').map(([, id]) => id));
      expect(
        rowsOf(script)
          .map(({ folder }) => folder.id)
          .sort(),
      ).toEqual([...ids].sort());
    }),
    { seed: 5, numRuns: 300 },
  );
});
