import { expect, test } from 'vitest';
import { NO_FAULTS } from '../events/faults';
import { compareTimes, onlyIn, slowedFolders, troublesOf } from './compare';
import { NO_COUNTS } from './counts';
import { EventScript, FROM_A_UNIT, WHOLE_SCOPE } from './event-script';

const clean = new EventScript().start().playable(10).passes(100, 1100, 1200).run;
const verdicts = (script: EventScript) => compareTimes(clean, script.run).changes.map(({ verdict }) => verdict);

test('names the pass that slowed, even if another gained more', () => {
  const script = new EventScript().start().playable(12).passes(400, 600, 705);
  expect(verdicts(script)).toEqual(['same', 'slower', 'faster', 'same', 'faster']);
  expect(compareTimes(clean, script.run).summary).toBe('The files pass slowed most, by 300 ms.');
});

test('leaves out time spent queued or suspended', () => {
  const script = new EventScript()
    .pending(0)
    .start(5000)
    .playable(5010)
    .suspend(5050)
    .resume(9050)
    .passes(9100, 10_100, 10_200);
  expect(new Set(verdicts(script))).toEqual(new Set(['same']));
});

test('a pass that was cut short can be slower but not faster, and a log without times is neither', () => {
  const aborted = new EventScript().start().pass(100, 1).abort(150, 'READ');
  expect(verdicts(aborted)).toEqual([null, 'same', null, null, null]);
  const hung = new EventScript().start().pass(100, 1).abort(9000, 'READ');
  expect(verdicts(hung)).toEqual([null, 'same', 'slower', null, 'slower']);
  const untimed = new EventScript(1, { ...FROM_A_UNIT, timed: false }).start().passes(0, 0, 0).run;
  expect(compareTimes(untimed, untimed).summary).toMatch(/cannot be compared/);
});

test('matches folders by path, and by id only within one store', () => {
  const folders = (script: EventScript) => script.moment.tree.folders.all;
  const a = new EventScript().start().visit(0, 10, 1, [1, '/x/']).visit(10, 20, 1, [2, '/y/']).visit(20, 30, 1, [3]);
  const b = new EventScript().start().visit(0, 15, 1, [2, '/x/']).visit(15, 95, 1, [1, '/y/']).visit(95, 125, 1, [3]);
  expect(slowedFolders(folders(a), folders(b), false).map(({ label }) => label)).toEqual(['/y/', '/x/']);
  expect(slowedFolders(folders(a), folders(b), true).map(({ label }) => label)).toEqual(['/y/', 'Folder 3', '/x/']);
});

test('lists the problems that came and went', () => {
  const a = troublesOf(new EventScript().start().problem(1, [1, '/old.mp3']).problem(1, [1, '/both.mp3']).moment);
  const b = troublesOf(
    new EventScript().start().problem(1, [1, '/both.mp3']).problem(1, [1, '/new.mp3']).abort(2, 'READ').moment,
  );
  expect(onlyIn(b, a).map(({ where }) => where)).toEqual(['SYNCABORTED', '/new.mp3']);
  expect(onlyIn(a, b).map(({ where }) => where)).toEqual(['/old.mp3']);
});

const FIRST = { ...NO_COUNTS, files: 10, added: 10 };
/** A sync whose passes take `scale` times as long as usual. */
function synced(scale: number, { counts = FIRST, fileSet = 'aaaaaaaa', opened = {}, read = 0 } = {}) {
  const script = new EventScript(1, opened).start().playable(100 * scale);
  const data = { operation_id: 1, error: 'NONE' } as const;
  script.add(200 * scale, { type: 'MMSYNC_EVENT_MS_1PASSCOMPLETE', data, detail: { counts, fileSet } });
  return {
    ...script
      .pass(1000 * scale, 2)
      .pass(1100 * scale, 4)
      .complete(1100 * scale).run,
    tagsRead: read,
  };
}

test.each([
  ['Another kind of sync: a first sync in A, a resync in B.', { counts: { ...FIRST, added: 0 } }],
  ['Another set of files: 10 files in A, 11 files in B.', { counts: { ...FIRST, files: 11, added: 11 } }],
  ['Another set of files: file set aaaaaa in A, file set bbbbbb in B.', { fileSet: 'bbbbbbbb' }],
  [
    'Other passes or another path: all passes in A, only /A/ in B.',
    { opened: { scope: { ...WHOLE_SCOPE, path: '/A/' } } },
  ],
  [
    'Another fault: no latency fault in A, 5 ms of latency in B.',
    { opened: { faults: { ...NO_FAULTS, latencyMs: 5 } } },
  ],
  ['Another profile: no profile in A, the profile qnx-default in B.', { opened: { profile: 'qnx-default' } }],
])('%s', (sentence, other) => {
  const { unlike, changes, summary } = compareTimes(synced(1), synced(0.1, other));
  expect(unlike).toEqual([sentence]);
  expect(changes.map(({ verdict, deltaMs }) => verdict ?? deltaMs)).toEqual(Array(5).fill(null));
  expect(summary).toMatch(/not judged/);
});

test('a resync that finishes an aborted sync is not like one with nothing to do', () => {
  const counts = { ...FIRST, added: 0 };
  expect(compareTimes(synced(1, { counts, read: 7 }), synced(0.1, { counts })).unlike).toEqual([
    'Other changes to take in: 7 read in A, nothing new in B.',
  ]);
});

test("a change within the noise, or within the step of a log's stamps, is no clear change", () => {
  expect(compareTimes(synced(1), synced(1.15))).toMatchObject({ summary: 'No clear change.', caveat: null });
  expect(compareTimes(synced(1), synced(1.3)).summary).toBe('The metadata pass slowed most, by 240 ms.');
  const opened = { resolutionMs: 1000 };
  expect(compareTimes(synced(1, { opened }), synced(2, { opened })).summary).toBe('No clear change.');
});
