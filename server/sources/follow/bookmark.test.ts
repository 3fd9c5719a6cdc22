import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LogReader } from '@/lib/unit-log/log-reader';
import { readBookmark } from './bookmark';

test("the first release's bookmark goes on with its open operation, on its clock and in mid-line", () => {
  const { reader, capture, place } = readBookmark(
    readFileSync(join(import.meta.dirname, 'fixtures/bookmark-version-1.json'), 'utf8'),
  );
  const log = new LogReader({ store: 's', storeName: 's', imported: false, qnx: '7.0', nextRunId: () => 99 }, reader);
  log.read({ line: 3, text: `${capture?.splitter?.pending}COMPLETE(operation ID 1)` }, { time: 0, live: false });
  expect(log.take()).toMatchObject([{ type: 'MMSYNC_EVENT_MS_2PASSCOMPLETE', run: 1, time: 1798124953340 }]);
  expect([place?.offset, log.tally.events]).toEqual([145, 3]);
});
