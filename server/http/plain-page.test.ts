import { expect, test } from 'vitest';
import { EPOCH_MS, EventScript, storeEvent } from '@/lib/run/event-script';
import { EMPTY_OVERVIEW, foldOverview } from '@/lib/run/overview';
import { renderPlainPage } from './plain-page';

test('the plain page tells of a stall, and keeps names and paths as text', () => {
  const name = '<script>"&';
  const data = { name, kind: 'folder', mountpath: '/m', identity: 'm' } as const;
  const attached = storeEvent('stick', { type: 'SYNCSCOPE_STORE_ATTACHED', data });
  const script = new EventScript(1, { storeName: name }).start().error(1, 'READ', [2, `/${name}/`]);
  const { events } = script.pass(1000, 1).progress(1000, 2, 1, 4, `/${name}.mp3`);
  const html = renderPlainPage([attached, ...events].reduce(foldOverview, EMPTY_OVERVIEW), EPOCH_MS + 8000);

  expect(html).toContain('Stalled for 7 s during the metadata pass');
  expect(html).toContain('Read error during the files pass');
  expect(html).not.toContain('<script');
  expect(html).toContain('/&#60;script&#62;&#34;&#38;.mp3');
});
