import { expect, test } from 'vitest';
import { EventScript, FROM_A_UNIT } from './event-script';
import { passShare, runStatus, whenDisconnected } from './status';

const inMetadata = () => new EventScript().start().pass(1000, 1);

test('the files pass has a count and a rate, but no percentage or estimate', () => {
  const { run } = new EventScript().start().progress(2000, 1, 3000, null);
  expect(runStatus(run)).toMatchObject({ headline: 'Files pass: 3,000 found', rate: 1500, percent: null, eta: null });
  expect(passShare(run, 1)).toBeNull();
});

test('a known total gives a percentage and a rounded estimate', () => {
  const { run } = inMetadata().progress(11_000, 2, 300, 1000);
  expect(runStatus(run)).toMatchObject({ percent: 30, rate: 30, eta: 'about 25 s left', path: '/a.mp3' });
  expect(([1, 2, 4] as const).map((pass) => passShare(run, pass))).toEqual([1, 0.3, 0]);
});

test('the percentage does not start again in the playlists pass', () => {
  const { run } = inMetadata().progress(1500, 2, 10, 10).pass(2000, 2).progress(2100, 4, 1, 10);
  expect(runStatus(run)).toMatchObject({ headline: 'Playlists pass: 1 of 10 playlists', percent: null });
});

test('five seconds without progress is a stall, which names the path', () => {
  const { run } = inMetadata().progress(2000, 2, 1, 10, '/slow.mp3');
  expect(runStatus(run, 6999).condition).toBe('syncing');
  expect(runStatus(run, 7000)).toMatchObject({ condition: 'stalled', path: '/slow.mp3', eta: null });
});

test('neither a suspension, a wait, nor a quiet unit is a stall', () => {
  const suspended = inMetadata().suspend(1000);
  expect(runStatus(suspended.run, 60_000).condition).toBe('suspended');
  expect(runStatus(suspended.resume(60_000).run, 61_000).condition).toBe('syncing');
  expect(runStatus(new EventScript().pending(0).run, 60_000).condition).toBe('waiting');
  expect(runStatus(new EventScript(1, FROM_A_UNIT).start().run, 9000).headline).toBe('Files pass, no event for 9 s');
});

test('a lost connection makes an open run uncertain, and leaves a finished one as it is', () => {
  expect(whenDisconnected(runStatus(inMetadata().run)).condition).toBe('disconnected');
  expect(whenDisconnected(runStatus(inMetadata().complete(2000).run)).headline).toBe('Synced in 2.0 s');
});
