import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import type { OverviewMessage } from '@/lib/api/socket';
import { Journal } from '../../journal/journal';
import { tempDir } from '../../testing';
import { OverviewFeed } from './overview-feed';

test('a slow client skips states, and then gets all that differs from the last one it had', async () => {
  const { journal } = Journal.open(join(tempDir(), 'journal.db'), 200);
  const got: OverviewMessage[] = [];
  const outlet = { id: 'slow', ready: true, drop: () => expect.unreachable() };
  const feed = new OverviewFeed(journal, (_outlets, _name, ...[message]) => {
    outlet.ready = false;
    got.push(message as OverviewMessage);
  });
  onTestFinished(() => {
    feed.close();
    journal.close();
  });
  const attach = (store: string, name = store) => {
    const data = { name, kind: 'folder', mountpath: '/m', identity: store } as const;
    journal.append([{ time: 1, store, type: 'SYNCSCOPE_STORE_ATTACHED', data }]);
  };
  const forget = (store: string) => journal.append([{ time: 1, store, type: 'SYNCSCOPE_STORE_FORGOTTEN', data: {} }]);

  for (const store of ['kept', 'renamed', 'gone']) attach(store);
  feed.add(outlet);
  for (const name of ['first', 'second']) attach('renamed', name);
  attach('brief');
  for (const store of ['brief', 'gone']) forget(store);
  outlet.ready = true;
  feed.wake();

  await expect
    .poll(() => got.map(({ seq, stores, removed }) => [seq, stores.map(({ name }) => name), removed]))
    .toEqual([
      [3, ['kept', 'renamed', 'gone'], []],
      [8, ['second'], ['gone']],
    ]);
});
