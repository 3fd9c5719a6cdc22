import { expect, test } from 'vitest';
import { EventScript, FROM_A_UNIT, EPOCH_MS } from './event-script';
import { passOfEvent, summariseEvent } from './event-words';
import { describeStart } from './words';

test("a log's uptime is not passed off as a date in 1970", () => {
  expect(describeStart(new EventScript(1, FROM_A_UNIT, 12_300 - EPOCH_MS).run)).toBe("12.3 s on the log's clock");
});

test('an event is told by its path or, from a unit, by its folder', () => {
  const { events } = new EventScript()
    .folder(0, 'STARTED', 2, [3, '/a/'])
    .folder(0, 'STARTED', 4, [3])
    .error(0, 'READ', [3]);
  expect(events.slice(1).map((event) => [summariseEvent(event), passOfEvent(event)])).toEqual([
    ['/a/', 2],
    ['folder 3', 4],
    ['READ (param 3)', undefined],
  ]);
});
