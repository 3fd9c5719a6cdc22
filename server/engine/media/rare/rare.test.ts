import { expect, it } from 'vitest';
import { makeCover } from '@/server/demo/media';
import { bytes, zeros } from '@/server/demo/media/bytes';
import { id3Of } from '@/server/demo/media/id3';
import { memorySource } from '../file-window';
import { apeTag } from '../fixtures/audio';
import {
  amr,
  dsdiff,
  dsf,
  loas,
  monkeysAudio,
  musepack,
  programStream,
  transportStream,
  wavPack,
} from '../fixtures/rare';
import { counting, readAs, sparseSource } from '../fixtures/read-bytes';
import { TAGS, VIDEO } from '../fixtures/samples';

const MB = 1024 * 1024;

it.each([
  ['WavPack', wavPack(2), 2000, 44100],
  ['WavPack with no total', wavPack(2, 0xffffffff), 2000, 44100],
  ['Monkey’s Audio 3.99', monkeysAudio(3990, 20), 20_000, 44100],
  ['Monkey’s Audio 3.97', monkeysAudio(3970, 20), 20_000, 44100],
  ['Monkey’s Audio 3.93', monkeysAudio(3930, 20), 20_000, 44100],
  ['Musepack', musepack(6), 6000, 48000],
  ['DSDIFF', dsdiff(), 100, 2_822_400],
  ['AAC in LOAS', loas(150), 3200, 48000],
  ['AMR', amr(2), 2000, 8000],
])('reads %s, and its APE tag without the cover', async (_, sound, durationMs, sampleRate) => {
  const source = counting(
    memorySource(bytes(sound, apeTag({ Cover: makeCover(MB), Title: 'Été', Composer: 'Satie' }))),
  );
  expect(await readAs('mp3', source)).toMatchObject({ title: 'Été', composer: 'Satie', durationMs, sampleRate });
  expect(source.bytesRead).toBeLessThan(MB / 4);
});

it('reads a DSF file and its ID3 tag', async () => {
  const content = dsf(id3Of({ tags: TAGS, seconds: 0 }));
  expect(await readAs('dsf', content)).toMatchObject({ ...TAGS, durationMs: 100, sampleRate: 2_822_400 });
});

it.each([
  ['a program stream', programStream(VIDEO)],
  ['a transport stream', transportStream(VIDEO)],
  ['a camcorder’s transport stream', transportStream(VIDEO, { prefix: 4 })],
  ['a transport stream whose clock wraps', transportStream(VIDEO, { firstTicks: 2 ** 33 - 90_000 })],
])('reads the size and the exact length of %s', async (_, content) => {
  expect(await readAs('mts', content)).toMatchObject({ width: 320, height: 180, durationMs: 2000, rotation: 0 });
});

it('reads only the two ends of a long transport stream', async () => {
  const head = transportStream({ ...VIDEO, seconds: 1000 });
  const tail = transportStream(VIDEO, { firstTicks: 90_000 * 3599 });
  const source = sparseSource(head, 188 * 60_000, tail);
  expect(await readAs('mts', source)).toMatchObject({ width: 320, durationMs: 3_600_000 });
  expect(source.bytesRead).toBeLessThan(5 * MB);
});

it.each(['MAC ', 'wvpk', 'DSD ', 'FLV\x01', '\0\0\x01\xba'])(
  'refuses a file that has only the signature %j',
  async (signature) => {
    expect(await readAs('mp3', bytes(signature, zeros(9)))).toMatchObject({ kind: 'damaged' });
  },
);
