import fc from 'fast-check';
import { expect, it } from 'vitest';
import { makeTrack } from '@/server/demo/media';
import { bytes } from '@/server/demo/media/bytes';
import { id3Tag } from '@/server/demo/media/id3';
import { memorySource } from '../file-window';
import { apeTag, id3v1, mp3Frames, textFrame, unsynchronise, withXing } from '../fixtures/audio';
import { dsdiff, dsf, loas, monkeysAudio, musepack, programStream, transportStream, wavPack } from '../fixtures/rare';
import { counting, readAs } from '../fixtures/read-bytes';
import { ALL_SAMPLES, TAGS, VIDEO } from '../fixtures/samples';
import { makeMatroska, matroskaTag, withFragments } from '../fixtures/video';

const SAMPLES: [string, Buffer][] = [
  ...ALL_SAMPLES,
  ['mp3', bytes(withXing(mp3Frames(32, 5), 5), apeTag({ Title: 'A' }), id3v1('A'))],
  ['mp3', bytes(id3Tag(4, [textFrame(4, 'TIT2', 2, '\0A')]), mp3Frames(32, 3), mp3Frames(64, 3))],
  ['mp3', bytes(id3Tag(2, [unsynchronise(textFrame(2, 'TT2', 1, '\xff\xfeA\0'))], 0x80), mp3Frames(32, 5))],
  ['ape', monkeysAudio(3990, 20)],
  ['ape', monkeysAudio(3930, 20)],
  ['aac', loas(50)],
  ['m4a', withFragments(makeTrack('m4a', TAGS), 3, 1024)],
  ['mkv', makeMatroska(VIDEO, { tags: [matroskaTag({ TITLE: 'A' }, { level: 30 })] })],
];

/** MediaInfo takes far longer over a file than our own readers do, so these get fewer turns. */
const RARE_SAMPLES: [string, Buffer][] = [
  ['wv', wavPack(2)],
  ['mpc', musepack(2)],
  ['dsf', dsf(id3Tag(3, [textFrame(3, 'TIT2', 0, 'A')]))],
  ['dff', dsdiff()],
  ['mpg', programStream(VIDEO)],
  ['mts', transportStream(VIDEO, { prefix: 4 })],
];
const CASES = [
  ...SAMPLES.map((sample) => [...sample, 400] as const),
  ...RARE_SAMPLES.map((sample) => [...sample, 100] as const),
];

/** Headers lie at both ends, and sizes go wrong at their extremes. */
const edit = fc.record({
  position: fc.integer({ min: -900, max: 900 }),
  patch: fc.oneof(
    fc.uint8Array({ minLength: 1, maxLength: 4 }).map((patch) => Buffer.from(patch)),
    fc
      .constantFrom('\0\0\0\0', '\xff\xff\xff\xff', '\0\0\0\x01', '\0\0\0\x08', '\x7f\x7f\x7f\x7f')
      .map((text) => bytes(text)),
  ),
});

it.each(CASES)(
  'gives a sane result, from a bounded read, for any corruption of .%s',
  async (extension, original, numRuns) => {
    const edits = fc.array(edit, { minLength: 1, maxLength: 12 });
    await fc.assert(
      fc.asyncProperty(edits, fc.option(fc.nat(original.length), { freq: 2 }), async (changes, cut) => {
        const content = Buffer.from(original);
        for (const { position, patch } of changes)
          patch.copy(content, (position + content.length * 900) % content.length);
        const source = counting(memorySource(content.subarray(0, cut ?? undefined)));
        const result = await readAs(extension, source);
        expect(source.bytesRead).toBeLessThan(512 * 1024);
        const { partial, ...rest } = { partial: undefined, ...result };
        for (const [field, value] of Object.entries({ ...partial, ...rest })) {
          if (typeof value === 'number')
            expect(Number.isSafeInteger(value) && value >= Number(field !== 'rotation')).toBe(true);
          else if (value !== null) expect(value).toMatch(/^[^\0\ufeff]{1,1024}$/);
        }
      }),
      { seed: 4, numRuns },
    );
  },
);
