import mediaInfoFactory, { isTrackType } from 'mediainfo.js';
import { parseBuffer } from 'music-metadata';
import { describe, expect, it } from 'vitest';
import { TRACK_FORMATS, makeCover, makePhoto, makeTrack, makeVideo } from '@/server/demo/media';
import { be, bytes, repeat, zeros } from '@/server/demo/media/bytes';
import { id3Tag, syncsafe } from '@/server/demo/media/id3';
import { box } from '@/server/demo/media/mp4';
import { memorySource } from '../file-window';
import { mp3Frames, textFrame } from '../fixtures/audio';
import { amr, wavPack } from '../fixtures/rare';
import { counting, readAs, sparseSource } from '../fixtures/read-bytes';
import { ALL_SAMPLES, PHOTO, PHOTO_SAMPLES, TAGS, TRACK_SAMPLES, VIDEO, VIDEO_SAMPLES } from '../fixtures/samples';
import type { AudioMetadata } from '../types';

const MB = 1024 * 1024;
const damaged = (words: string) => ({ kind: 'damaged', reason: expect.stringContaining(words) });

describe('audio', () => {
  it.each(TRACK_SAMPLES)('reads the tags, duration, bitrate and sample rate of %s', async (extension, content) => {
    const track = (await readAs(extension, content)) as AudioMetadata;
    expect(track).toMatchObject({ kind: 'audio', ...TAGS });
    expect(Math.abs(track.durationMs! - 2000)).toBeLessThan(25);
    expect(track.bitrate).toBeGreaterThan(1000);
    expect(track.sampleRate).toBe({ mp3: 24000, opus: 48000, wav: 8000, aif: 8000, aiff: 8000 }[extension] ?? 44100);
  });

  it.each(TRACK_SAMPLES)('agrees with music-metadata on %s', async (extension, content) => {
    const { common, format } = await parseBuffer(content, { path: `a.${extension}` }, { duration: true });
    const track = (await readAs(extension, content)) as AudioMetadata;
    // The library finds no sample rate in WMA and no tags for FLAC in Ogg, and takes an AAC file's tag for audio.
    if (extension !== 'wma') expect(track.sampleRate).toBe(format.sampleRate);
    if (extension === 'oga') return;
    if (extension !== 'aac') expect(Math.abs(track.durationMs! - format.duration! * 1000)).toBeLessThan(25);
    const { title, artist, albumartist: albumArtist, album, year } = common;
    const numbers = { year, track: common.track.no, disc: common.disk.no };
    expect(track).toMatchObject({ title, artist, albumArtist, album, genre: common.genre?.[0], ...numbers });
  });

  it.each(TRACK_FORMATS)('gives a %s with no tags null for each', async (format) => {
    const nulls = Object.fromEntries(Object.keys(TAGS).map((field) => [field, null]));
    expect(await readAs(format, makeTrack(format, {}))).toMatchObject({ kind: 'audio', ...nulls });
  });

  it.each(TRACK_FORMATS)('steps over a 2 MB cover in %s', async (format) => {
    const source = counting(memorySource(makeTrack(format, TAGS, { cover: makeCover(2 * MB) })));
    expect(await readAs(format, source)).toMatchObject({ ...TAGS, durationMs: expect.closeTo(1000, -2) });
    expect(source.bytesRead).toBeLessThanOrEqual(16 * 1024);
  });

  it.each(TRACK_FORMATS)('cuts a long value in %s at 1,024 characters', async (format) => {
    const content = makeTrack(format, { title: 'я'.repeat(20_000), album: 'After' });
    expect(await readAs(format, content)).toMatchObject({ title: 'я'.repeat(1024), album: 'After' });
  });
});

describe('video', () => {
  it.each(VIDEO_SAMPLES)('reads the size, duration and title of %s', async (extension, content) => {
    expect(await readAs(extension, content)).toEqual({
      kind: 'video',
      width: 320,
      height: 180,
      durationMs: 2000,
      rotation: 0,
      title: VIDEO.title,
    });
  });
});

describe('photos', () => {
  it.each(PHOTO_SAMPLES)('reads the stored size, orientation and date of %s', async (extension, content) => {
    const noExif = extension === 'gif' || extension === 'bmp' ? { orientation: null, dateOriginal: null } : {};
    expect(await readAs(extension, content)).toEqual({ kind: 'photo', ...PHOTO, ...noExif });
  });
});

// MediaInfo takes the size of a HEIC from its coded picture, which the fixture lacks.
it.each([...VIDEO_SAMPLES, ...PHOTO_SAMPLES.filter(([extension]) => extension !== 'heic')])(
  'agrees with MediaInfo on the size of %s',
  async (extension, content) => {
    const analyser = await mediaInfoFactory();
    const { media } = await analyser.analyzeData(content.length, (length, at) => content.subarray(at, at + length));
    const picture = media?.track.find((track) => isTrackType(track, 'Video') || isTrackType(track, 'Image'));
    expect(await readAs(extension, content)).toMatchObject({ width: picture?.Width, height: picture?.Height });
  },
);

describe('a name that does not fit the content', () => {
  it.each([
    ['mp3', makeTrack('flac', TAGS), 'audio'],
    ['flac', makeTrack('mp3', TAGS), 'audio'],
    ['mp4', makeTrack('m4a', TAGS, { cover: makeCover(300) }), 'audio'],
    ['wmv', makeTrack('wma', TAGS, { cover: makeCover(300) }), 'audio'],
    ['m4a', makeVideo('mp4', VIDEO), 'video'],
    ['jpg', makePhoto('png', PHOTO), 'photo'],
  ])('reads another format named .%s by its content', async (extension, content, kind) => {
    expect(await readAs(extension, content)).toMatchObject({ kind });
  });

  it.each([
    ['mp3', makePhoto('jpg', PHOTO), 'a JPEG picture, not audio'],
    ['jpg', makeTrack('mp3', TAGS), 'audio or video file, not a picture'],
    ['mp3', bytes('PK\x03\x04', zeros(26), makeTrack('mp3', {})), 'ZIP archive'],
    ['flac', bytes('<!DOCTYPE html><p>Not found'), 'web page'],
    ['mp4', bytes('just some notes\n'), 'text, not video'],
    ['mp3', Buffer.from('\ufeffNotes saved as UTF-16. '.repeat(99), 'utf16le'), 'not audio'],
  ])('says what the file named .%s is instead', async (extension, content, words) => {
    expect(await readAs(extension, content)).toEqual(damaged(words));
  });
});

describe('damage', () => {
  it.each(ALL_SAMPLES)('refuses an empty, erased, blank or cut .%s, and says why', async (extension, content) => {
    expect(await readAs(extension, bytes())).toEqual(damaged('empty'));
    expect(await readAs(extension, zeros(5000))).toEqual(damaged('blank'));
    expect(await readAs(extension, content.subarray(0, extension === 'gif' ? 8 : 20))).toMatchObject({
      kind: 'damaged',
    });
    const erased = counting({ size: 1024 * MB, read: (_, length) => Buffer.alloc(length, 0xff) });
    expect(await readAs(extension, erased)).toEqual(damaged('erased'));
    expect(erased.bytesRead).toBeLessThan(2 * MB);
  });

  it.each(['mp3', 'flac', 'ogg', 'opus', 'm4a'] as const)(
    'refuses a %s that ends inside its cover, and keeps its tags',
    async (format) => {
      const content = makeTrack(format, TAGS, { cover: makeCover(100_000) }).subarray(0, 50_000);
      expect(await readAs(format, content)).toMatchObject({ ...damaged('cut off'), partial: TAGS });
    },
  );

  it('refuses a tag with no audio after it', async () => {
    const content = bytes(id3Tag(3, [textFrame(3, 'TIT2', 0, 'A')]), Buffer.alloc(9000, 0xff));
    expect(await readAs('mp3', content)).toMatchObject(damaged('no audio follows'));
  });

  it('refuses a small file whose tag claims 256 MB', async () => {
    const content = bytes('ID3\x03\0\0', syncsafe(256 * MB - 1), mp3Frames(128, 10));
    expect(await readAs('mp3', content)).toEqual(damaged('claims 268,435,455 bytes'));
  });

  it.each([
    ['in steps', 0, 32 * 1024],
    ['unsynchronised', 0x80, 9 * MB],
  ])('gets past a title that really takes 256 MB, %s', async (_, flags, maxBytes) => {
    const size = 256 * MB - 1;
    const head = bytes(
      'ID3\x03\0',
      [flags],
      syncsafe(size),
      textFrame(3, 'TALB', 0, 'Al'),
      'TIT2',
      be(4, size - 23),
      zeros(3),
    );
    const source = sparseSource(head, size + 10 - head.length, mp3Frames(128, 50), 'x');
    expect(await readAs('mp3', source)).toMatchObject({ album: 'Al', durationMs: 1200 });
    expect(source.bytesRead).toBeLessThan(maxBytes);
  });

  it('gives up on endless boxes at a stated limit', async () => {
    expect(await readAs('mp4', repeat(box('free'), 300_000))).toEqual(damaged('200,000 parts'));
    const source = sparseSource(bytes(), 1024 * MB, bytes(), '\0\0\x10\0free'.padEnd(4096, '\0'));
    expect(await readAs('mp4', source)).toEqual(damaged('32 MB'));
  });

  it.each([...ALL_SAMPLES, ['wv', wavPack(2)] as const, ['amr', amr(200)] as const])(
    'lets a failure of the medium through, at whichever read of .%s',
    async (extension, content) => {
      const failure = new Error('EIO');
      let reads = 0;
      const failingAt = (turn: number) => ({
        size: content.length,
        read(position: number, length: number) {
          if (reads++ === turn) throw failure;
          return content.subarray(position, position + length);
        },
      });
      await readAs(extension, failingAt(-1));
      for (let turn = reads - 1; turn >= 0; turn--) {
        reads = 0;
        await expect(readAs(extension, failingAt(turn))).rejects.toBe(failure);
      }
    },
  );
});
