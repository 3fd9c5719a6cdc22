import { describe, expect, it } from 'vitest';
import { makeCover, makePhoto, makeTrack, makeVideo } from '@/server/demo/media';
import { asfObject, makeWma } from '@/server/demo/media/asf';
import { be, bytes, le, zeros } from '@/server/demo/media/bytes';
import { id3Of } from '@/server/demo/media/id3';
import { oggPages, vorbisStream } from '@/server/demo/media/ogg';
import { aiffChunk, makeWav, riffChunk } from '@/server/demo/media/pcm';
import { apeTag, id3v1, mp3Frames, withVbri, withXing } from '../fixtures/audio';
import { PHOTO_WRITERS, makeBmp, makeHeic, makeWebp } from '../fixtures/photos';
import { dsdiff, dsf, monkeysAudio, programStream, transportStream, wavPack } from '../fixtures/rare';
import { readAs } from '../fixtures/read-bytes';
import { PHOTO, VIDEO } from '../fixtures/samples';
import { boxOf, makeAvi, makeMatroska, makeWmv, withFragments } from '../fixtures/video';

const CUT = { kind: 'damaged', reason: expect.stringMatching(/^It is cut off/) };
const TITLE = { title: VIDEO.title };
const ID3 = id3Of({ tags: TITLE, seconds: 0 });

const track = (format: Parameters<typeof makeTrack>[0]) => makeTrack(format, TITLE, { seconds: 30 });
const indexFirst = (mp4: Buffer) => bytes(...['ftyp', 'moov', 'mdat'].map((type) => boxOf(mp4, type)));
const sound = zeros(8000);
const wavFormat = riffChunk('fmt ', le(2, 1, 1), le(4, 8000, 8000), le(2, 1, 8));

/** Each has its title before its sound or its frames. */
const TITLED: [string, string, Buffer][] = [
  ['an MP3 with a Xing header', 'mp3', bytes(ID3, withXing(mp3Frames(128, 100), 100))],
  ['an MP3 with a VBRI header', 'mp3', bytes(ID3, withVbri(mp3Frames(128, 100), 100))],
  ['FLAC', 'flac', track('flac')],
  ['Vorbis', 'ogg', track('ogg')],
  ['Opus', 'opus', track('opus')],
  ['FLAC in Ogg', 'oga', track('oga')],
  ['WMA', 'wma', track('wma')],
  ['M4A', 'm4a', indexFirst(track('m4a'))],
  ['WAV', 'wav', riffChunk('RIFF', 'WAVE', wavFormat, riffChunk('id3 ', ID3), riffChunk('data', sound))],
  [
    'AIFF',
    'aiff',
    aiffChunk('FORM', 'AIFF', track('aiff').subarray(12, 38), aiffChunk('ID3 ', ID3), aiffChunk('SSND', sound)),
  ],
  ['MP4', 'mp4', indexFirst(makeVideo('mp4', VIDEO))],
  ['MP4 in fragments', 'mp4', withFragments(makeVideo('mp4', VIDEO), 4, 100)],
  ['Matroska', 'mkv', makeMatroska(VIDEO)],
  ['AVI', 'avi', makeAvi(VIDEO)],
  ['WMV', 'wmv', makeWmv(VIDEO)],
];
const tiffWithPixels = bytes(
  bytes('II*\0', le(4, 8), le(2, 4)),
  ...[
    [0x100, 66],
    [0x101, 48],
    [0x111, 62],
    [0x117, 900],
  ].map(([tag, value]) => bytes(le(2, tag!, 4), le(4, 1, value!))),
  zeros(4 + 900),
);
const UNTITLED: [string, string, Buffer][] = [
  ['an MP4 whose index comes last', 'm4a', track('m4a')],
  ['Monkey’s Audio', 'ape', monkeysAudio(3990, 20)],
  ['WavPack', 'wv', wavPack(3)],
  ['DSF', 'dsf', dsf(bytes())],
  ['DSDIFF', 'dff', dsdiff()],
  ['a program stream', 'mpg', programStream(VIDEO)],
  ['a transport stream', 'mts', transportStream(VIDEO, { prefix: 4 })],
  ['JPEG', 'jpg', makePhoto('jpg', { width: 640, height: 480 })],
  ['PNG', 'png', makePhoto('png', PHOTO)],
  ['GIF', 'gif', PHOTO_WRITERS.gif(PHOTO)],
  ['BMP', 'bmp', makeBmp(PHOTO)],
  ['WebP', 'webp', makeWebp(PHOTO)],
  ['HEIC', 'heic', makeHeic(PHOTO)],
  ['TIFF', 'tif', tiffWithPixels],
];

describe('a file that is cut off', () => {
  it.each(TITLED)('is damaged and keeps its tags, if it is %s', async (_, extension, content) => {
    expect(await readAs(extension, content)).toMatchObject(TITLE);
    for (const lost of [5, 30]) {
      expect(await readAs(extension, content.subarray(0, -lost))).toMatchObject({ ...CUT, partial: TITLE });
    }
  });

  it.each(UNTITLED)('is damaged, if it is %s', async (_, extension, content) => {
    expect((await readAs(extension, content)).kind).not.toBe('damaged');
    for (const lost of [5, 30]) expect(await readAs(extension, content.subarray(0, -lost))).toMatchObject(CUT);
  });

  it.each([
    ['mp3', TITLED[0]![2], 50 * 384],
    ['flac', track('flac'), track('flac').length - track('flac').lastIndexOf('\xff\xf8', -1, 'latin1')],
    ['wv', wavPack(3), wavPack(1).length],
    ['ape', monkeysAudio(3930, 20), 1800],
    ['m4a', indexFirst(track('m4a')), boxOf(track('m4a'), 'mdat').length],
  ])('is damaged when a .%s ends just where a frame does', async (extension, content, lost) => {
    expect(await readAs(extension, content.subarray(0, -lost))).toMatchObject(CUT);
  });

  it('is damaged when one Ogg stream has ended and the next has not', async () => {
    expect(await readAs('ogg', bytes(track('ogg'), track('opus').subarray(0, 40)))).toMatchObject(CUT);
  });

  it('keeps the tags of a WMA that ends inside its header', async () => {
    const content = makeWma({ tags: TITLE, seconds: 1 }, asfObject('metadata', zeros(9000)));
    expect(await readAs('wma', content.subarray(0, 5000))).toMatchObject({ ...CUT, partial: TITLE });
  });
});

describe('a whole file', () => {
  it.each([...TITLED, ...UNTITLED])(
    'may have a tag or padding after it, if it is %s',
    async (_, extension, content) => {
      for (const trailer of [id3v1('Old'), apeTag({ Cover: makeCover(3000) }), zeros(700)]) {
        expect(await readAs(extension, bytes(content, trailer))).not.toHaveProperty('reason');
      }
    },
  );

  it.each([
    [0, 0],
    [36, 0],
    [0xffffffff, 0],
    [0xffffffff, 0xffffffff],
    [0x7ffff024, 0x7ffff000],
    [8044, 8000],
  ])('may be a WAV whose sizes are %i and %i', async (riffSize, dataSize) => {
    const content = bytes('RIFF', le(4, riffSize), 'WAVE', wavFormat, 'data', le(4, dataSize), sound);
    expect(await readAs('wav', content)).toMatchObject({ kind: 'audio', durationMs: 1000 });
  });

  it('may be a WAV that lacks the padding byte of its last chunk', async () => {
    expect(await readAs('wav', makeWav({ tags: {}, seconds: 0.000875 }).subarray(0, -1))).toMatchObject({
      kind: 'audio',
    });
  });

  it('may be an MP3 whose Xing header counts the tag in front', async () => {
    const tag = id3Of({ tags: TITLE, seconds: 0, cover: makeCover(50_000) });
    const content = bytes(tag, withXing(mp3Frames(128, 100), 100));
    be(4, content.length).copy(content, content.indexOf('Xing') + 12);
    expect(await readAs('mp3', content)).toMatchObject(TITLE);
  });

  it('may be a recording of an Ogg broadcast, which has no closing page', async () => {
    const content = oggPages(vorbisStream(20, []));
    expect(await readAs('ogg', content.subarray(0, content.lastIndexOf('OggS')))).toMatchObject({ kind: 'audio' });
  });

  it('may be a JPEG with a video after it', async () => {
    const content = bytes(makePhoto('jpg', PHOTO), Buffer.alloc(900_000, 'video\xff\x42', 'latin1'));
    expect(await readAs('jpg', content)).toMatchObject(PHOTO);
  });
});

describe('a copy-protected file', () => {
  const renamed = (content: Buffer, from: string, to: string) => bytes(content.toString('latin1').replace(from, to));
  const wma = (name: Parameters<typeof asfObject>[0]) =>
    makeWma({ tags: TITLE, seconds: 1 }, asfObject(name, zeros(16)));

  it.each([
    ['wma', wma('encryption')],
    ['wma', wma('extendedEncryption')],
    ['wma', wma('playReady')],
    ['m4a', renamed(track('m4a'), 'mp4a', 'drms')],
    ['m4a', renamed(track('m4a'), 'mp4a', 'enca')],
    ['m4b', renamed(track('m4a'), 'mp4a', 'aavd')],
    ['mp4', renamed(makeVideo('mp4', VIDEO), 'mp4v', 'encv')],
    ['webm', makeMatroska(VIDEO, { isEncrypted: true })],
  ])('is damaged, says so and keeps its tags (.%s, %#)', async (extension, content) => {
    const reason = expect.stringContaining('copy-protected');
    expect(await readAs(extension, content)).toMatchObject({ kind: 'damaged', reason, partial: TITLE });
  });

  it.each(['m4a', 'wma'] as const)('is not a .%s whose title looks like one', async (format) => {
    expect(await readAs(format, makeTrack(format, { title: 'enca drms DRM' }))).toMatchObject({ kind: 'audio' });
  });
});
