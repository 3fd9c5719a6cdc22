import { expect, test } from 'vitest';
import { compareTimes, onlyIn, slowedFolders, summariseTimes, troublesOf } from './compare';
import { EventScript, FROM_A_UNIT } from './event-script';

const clean = new EventScript().start().playable(10).passes(100, 1100, 1200).run;
const verdicts = (script: EventScript) => compareTimes(clean, script.run).map(({ verdict }) => verdict);

test('names the pass that slowed, even if another gained more', () => {
  const script = new EventScript().start().playable(12).passes(400, 600, 705);
  expect(verdicts(script)).toEqual(['same', 'slower', 'faster', 'same', 'faster']);
  expect(summariseTimes(compareTimes(clean, script.run))).toBe('The files pass slowed most, by 300 ms.');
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
  expect(summariseTimes(compareTimes(clean, untimed))).toMatch(/cannot be compared/);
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
