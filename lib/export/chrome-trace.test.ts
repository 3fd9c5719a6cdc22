import { expect, test } from 'vitest';
import { EPOCH_MS, EventScript } from '../run/event-script';
import { FolderSlices, traceEvents } from './chrome-trace';

test('of very many folders the trace keeps the longest, also late ones, and says so', () => {
  const folders = new FolderSlices();
  const script = new EventScript();
  for (let id = 1, at = 0; id <= 60_000; id += 1) {
    script.visit(at, (at += id === 59_999 ? 500 : 1), 1, [id]);
    for (const event of script.events.splice(0)) folders.apply(event, event.time - EPOCH_MS);
  }
  const trace = [...traceEvents(new EventScript().start().complete(61_000).run, folders)];
  const slices = trace.filter(({ cat }) => cat === 'Folders');
  expect([slices.length, slices.at(-1)?.name, slices.at(-1)?.dur]).toEqual([50_000, 'Folder 59999', 500_000]);
  expect(trace[0]?.args).toEqual({ name: 'Stick: Run 1 (the 50,000 longest of 60,000 folder slices)' });
});
