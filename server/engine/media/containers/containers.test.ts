import { describe, expect, it } from 'vitest';
import { makeTrack, makeVideo } from '@/server/demo/media';
import { asfContent, makeWma } from '@/server/demo/media/asf';
import { be, bytes, zeros } from '@/server/demo/media/bytes';
import { box, makeM4a, mp4Item } from '@/server/demo/media/mp4';
import { oggPages, vorbisStream } from '@/server/demo/media/ogg';
import { memorySource } from '../file-window';
import { counting, readAs, sparseSource } from '../fixtures/read-bytes';
import { VIDEO } from '../fixtures/samples';
import { boxOf, makeMatroska, makeWmv, matroskaTag, withFragments, withMovieBoxes } from '../fixtures/video';

describe('MP4', () => {
  const sound = makeTrack('m4a', {});

  it('finds the index after 5 GB of media data', async () => {
    const film = makeVideo('mp4', VIDEO);
    const head = bytes(boxOf(film, 'ftyp'), be(4, 1), 'mdat', be(8, 5e9 + 16));
    expect(await readAs('mp4', sparseSource(head, 5e9, boxOf(film, 'moov')))).toMatchObject({
      width: 320,
      durationMs: 2000,
    });
  });

  it('says that an unfinished recording has no index', async () => {
    const content = bytes(boxOf(sound, 'ftyp'), be(4, 0), 'mdat', zeros(5000));
    expect(await readAs('mp4', content)).toEqual({ kind: 'damaged', reason: expect.stringContaining('not finished') });
  });

  it.each([4, 3000])('adds up %i fragments', async (count) => {
    const content = withFragments(makeVideo('mp4', VIDEO), count, 100);
    expect(await readAs('mp4', content)).toMatchObject({
      durationMs: expect.closeTo(2000 + count * 1000, count > 9 ? -3 : 0),
    });
  });

  it('does not take a track of one picture beside sound for video', async () => {
    const content = withMovieBoxes(sound, boxOf(makeVideo('mp4', VIDEO), 'trak'));
    expect(await readAs('mp4', content)).toMatchObject({ kind: 'audio' });
    content.writeUInt32BE(50, content.lastIndexOf('stsz') + 12);
    expect(await readAs('mp4', content)).toMatchObject({ kind: 'video', width: 320 });
  });

  it('gives the output rate of HE-AAC, not that of its core', async () => {
    const content = Buffer.from(sound);
    content.writeUInt16BE(24000, content.indexOf('mp4a') + 28);
    bytes([5, 3, 0x2b, 0x11, 0x88]).copy(content, content.indexOf(bytes([5, 2, 0x12, 0x08])));
    expect(await readAs('m4a', content)).toMatchObject({ sampleRate: 48000 });
  });

  it.each([
    [90, [0, 1, -1, 0]],
    [180, [-1, 0, 0, -1]],
    [270, [0, -1, 1, 0]],
  ])('gives a turn of %i degrees clockwise, and the size as stored', async (rotation, matrix) => {
    const [a, b, c, d] = matrix.map((value) => (value << 16) >>> 0);
    for (const [header, offset] of [
      ['tkhd', 44],
      ['mvhd', 40],
    ] as const) {
      const content = makeVideo('mp4', VIDEO);
      be(4, a!, b!, 0, c!, d!).copy(content, content.indexOf(header) + offset);
      expect(await readAs('mp4', content)).toMatchObject({ rotation, width: 320, height: 180 });
    }
  });

  it('reads a decoder configuration whose length takes two bytes', async () => {
    const content = makeM4a({ tags: {}, seconds: 1 });
    bytes([5, 0x81, 0, 0x12, 0x08]).copy(content, content.indexOf(bytes([5, 2, 0x12, 0x08])));
    expect(await readAs('m4a', content)).toMatchObject({ sampleRate: 44100 });
  });

  it('names a numbered genre, and takes the first of several values', async () => {
    const artists = box('©ART', box('data', be(4, 1, 0), 'One'), box('data', be(4, 1, 0), 'Two'));
    const content = makeM4a({ tags: {}, seconds: 1 }, mp4Item('gnre', 0, be(2, 18)), artists);
    expect(await readAs('m4a', content)).toMatchObject({ genre: 'Rock', artist: 'One' });
  });

  const keys = box('keys', be(4, 0, 1), box('mdta', 'com.apple.quicktime.title'));
  it.each([
    ['QuickTime', box('udta', box('©nam', be(2, 5, 0x55c4), Buffer.from('Été')))],
    ['the classic Mac OS', box('udta', box('©nam', be(2, 3, 0), '\x83t\x8e'))],
    ['3GP', box('udta', box('titl', zeros(6), Buffer.from('Été\0')))],
    [
      'QuickTime keys',
      box('meta', box('hdlr', zeros(24)), keys, box('ilst', mp4Item('\0\0\0\x01', 1, Buffer.from('Été')))),
    ],
  ])('reads a title in the form of %s', async (_, tags) => {
    expect(await readAs('mov', withMovieBoxes(sound, tags))).toMatchObject({ title: 'Été' });
  });
});

describe('Ogg', () => {
  const comments = [`METADATA_BLOCK_PICTURE=${'A'.repeat(2_000_000)}`, 'TITLE=After the cover'];

  it.each([
    ['4 KB', () => 16],
    ['64 KB', () => 255],
    ['4 KB and a larger last one', (page: number) => (page < 490 ? 16 : 24)],
  ])('jumps over a cover on pages of %s to the tags behind it', async (_, segments) => {
    const source = counting(memorySource(oggPages(vorbisStream(1, comments), segments)));
    expect(await readAs('ogg', source)).toMatchObject({ title: 'After the cover', durationMs: 1000 });
    expect(source.bytesRead).toBeLessThan(24 * 1024);
  });

  it.each([
    ['uneven sizes', (page: number) => 1 + ((page * 7) % 31)],
    ['one segment', () => 1],
  ])('reads tags that span pages of %s', async (_, segments) => {
    const content = oggPages(vorbisStream(1, [...comments, `ALBUM=${'é'.repeat(900)}`]), segments);
    expect(await readAs('ogg', content)).toMatchObject({ title: 'After the cover', album: 'é'.repeat(900) });
  });

  it('measures up to the last whole page', async () => {
    const content = makeTrack('opus', {}, { seconds: 12 });
    expect(await readAs('opus', bytes(content, zeros(9000)))).toMatchObject({ durationMs: 12_000 });
    expect(await readAs('opus', content.subarray(0, -9))).toMatchObject({ partial: { durationMs: 9994 } });
  });

  it('steps over zeros and stray bytes between pages', async () => {
    const pages = makeTrack('ogg', { title: 'Gaps' }, { seconds: 12 })
      .toString('latin1')
      .split(/(?=OggS)/);
    const content = bytes(pages.join(`${'\0'.repeat(3000)}Og`));
    expect(await readAs('ogg', content)).toMatchObject({ title: 'Gaps', durationMs: 12_000 });
  });

  it('measures a recording of a broadcast from its own start', async () => {
    const stream = vorbisStream(20, []);
    const content = oggPages({ ...stream, granule: (packets) => 1e9 + stream.granule(packets) });
    expect(await readAs('ogg', content)).toMatchObject({ durationMs: expect.closeTo(20_000, -2) });
  });
});

describe('Matroska', () => {
  const soundOnly = { width: 0, height: 0, seconds: 3 };

  it('is audio when it has sound only, with the tags that follow the frames', async () => {
    const tags = [matroskaTag({ TITLE: 'Song', ARTIST: 'Björk', ALBUM: 'Al', PART_NUMBER: '3/12' })];
    expect(await readAs('webm', makeMatroska(soundOnly, { tags }))).toMatchObject({
      kind: 'audio',
      title: 'Song',
      artist: 'Björk',
      album: 'Al',
      track: 3,
      durationMs: 3000,
      sampleRate: 48000,
    });
  });

  it.each([{ roll: -90 }, { tags: [matroskaTag({ ROTATE: '90' })] }])(
    'gives a turn clockwise (%#)',
    async (options) => {
      expect(await readAs('mkv', makeMatroska(VIDEO, options))).toMatchObject({ rotation: 90 });
    },
  );

  it('tells the tags of the album from those of the track', async () => {
    const tags = [
      matroskaTag({ TITLE: 'Al', ARTIST: 'All' }, { level: 50 }),
      matroskaTag({ TITLE: 'Song' }, { level: 30 }),
    ];
    expect(await readAs('mkv', makeMatroska(soundOnly, { tags }))).toMatchObject({
      title: 'Song',
      album: 'Al',
      albumArtist: 'All',
    });
  });

  it.each([
    ['00:00:00.040000000', 'audio'],
    ['00:00:02.000000000', 'video'],
  ])('with a picture track that lasts %s is %s', async (duration, kind) => {
    const tags = [matroskaTag({ DURATION: duration }, { trackUid: 1 })];
    expect(await readAs('mkv', makeMatroska(VIDEO, { tags }))).toMatchObject({ kind });
  });
});

describe('Windows Media', () => {
  it('takes the first of several titles from the content object, wherever that lies', async () => {
    const wide = (text: string) => Buffer.from(text, 'utf16le');
    const content = makeWma({ tags: { genre: 'Later' }, seconds: 1 }, asfContent('First'));
    wide('Title\0\0\0').copy(content, content.indexOf(wide('WM/Genre')));
    expect(await readAs('wma', content)).toMatchObject({ title: 'First', genre: null });
  });

  it('takes a video stream in a .wma for its cover', async () => {
    expect(await readAs('wma', makeWmv(VIDEO))).toMatchObject({ kind: 'audio', title: VIDEO.title, bitrate: 16000 });
  });
});
