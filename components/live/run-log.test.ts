import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EventScript } from '@/lib/run/event-script';
import { RunLog } from './run-log';

test('pages and the socket join with no gap or repeat, in any order and across lost connections', () => {
  const [ours, other] = [new EventScript(1).start(), new EventScript(2).start()];
  for (let done = 1; done <= 30; done += 1) for (const script of [ours, other]) script.progress(done, 1, done, null);
  const journal = [...ours.events, ...other.events].sort((a, b) => a.seq - b.seq);
  const step = fc.tuple(
    fc.constantFrom('write', 'push', 'ask', 'answer', 'reconnect', 'all'),
    fc.integer({ min: 1, max: 9 }),
  );

  fc.assert(
    fc.property(fc.array(step, { maxLength: 60, size: 'max' }), (steps) => {
      const log = new RunLog(1, 8);
      let [written, pushed] = [4, 4];
      let asked: Parameters<RunLog['addPage']>[0] | undefined;
      const act = {
        write: (count: number) => (written = Math.min(journal.length, written + count)),
        push: (count: number) => log.receive(journal.slice(pushed, (pushed = Math.min(written, pushed + count)))),
        ask: (limit: number) => {
          const rest = journal.slice(0, written).filter(({ run, seq }) => run === 1 && seq > log.lastSeq);
          if (log.needsPage) asked ??= { events: rest.slice(0, limit), more: rest.length > limit };
        },
        answer: () => {
          if (asked) log.addPage(asked);
          asked = undefined;
        },
        all: () => log.wantAll(),
        reconnect: () => {
          [pushed, asked] = [written, undefined];
          log.fallBehind();
        },
      };
      for (const [name, count] of steps) act[name](count);
      for (const name of ['write', 'push', 'answer', 'all', 'ask', 'answer'] as const) act[name](Infinity);
      expect(log.state().moment?.events).toEqual(ours.events);
    }),
    { seed: 11, numRuns: 500 },
  );
});

test('a large run stops at its first events, and is not taken for whole, until the rest is asked for', () => {
  const script = new EventScript(1).start();
  for (let done = 1; done <= 10; done += 1) script.progress(done, 1, done, null);
  const log = new RunLog(1, 4);
  log.addPage({ events: script.events.slice(0, 4), more: true });
  expect(log.receive(script.events.slice(10))).toBe(false);
  log.fallBehind();
  expect(log.state()).toMatchObject({ whole: false, paused: true, moment: { count: 4 } });

  log.wantAll();
  expect(log.needsPage).toBe(true);
  log.addPage({ events: script.events.slice(4), more: false });
  expect(log.state()).toMatchObject({ whole: true, paused: false, moment: { count: 12 } });
});
