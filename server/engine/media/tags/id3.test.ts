import { deflateSync } from 'node:zlib';
import { parseBuffer } from 'music-metadata';
import { describe, expect, it } from 'vitest';
import { makeTrack } from '@/server/demo/media';
import { be, bytes, zeros } from '@/server/demo/media/bytes';
import { id3Frame, id3Tag, syncsafe } from '@/server/demo/media/id3';
import { apeTag, id3v1, mp3Frames, textFrame, unsynchronise } from '../fixtures/audio';
import { readAs } from '../fixtures/read-bytes';

const AUDIO = mp3Frames(128, 50);
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const read = (tag: Buffer, encoding?: string) => readAs('mp3', bytes(tag, AUDIO), encoding);
/** "Жуки" in windows-1251. */
const CYRILLIC = '\xc6\xf3\xea\xe8';

describe('ID3v2', () => {
  const title = textFrame(3, 'TIT2', 1, utf16('\ufeffÉté'));
  const cover = bytes('\0image/jpeg\0\x03\0', Buffer.alloc(20_000, 0xff));

  it.each([
    ['version 2.2', id3Tag(2, [textFrame(2, 'TT2', 0, 'Été')])],
    ['Latin-1 with a final NUL', id3Tag(3, [textFrame(3, 'TIT2', 0, 'Été\0')])],
    ['little-endian UTF-16', id3Tag(3, [title, zeros(99)])],
    ['big-endian UTF-16', id3Tag(3, [textFrame(3, 'TIT2', 1, utf16('\ufeffÉté').swap16())])],
    ['UTF-8', id3Tag(4, [textFrame(4, 'TIT2', 3, Buffer.from('Été'))])],
    ['an extended header', id3Tag(3, [be(4, 6), zeros(6), title], 0x40)],
    [
      'an unsynchronised frame',
      id3Tag(4, [id3Frame(4, 'TIT2', bytes(syncsafe(9), unsynchronise(title.subarray(10))), 3)]),
    ],
  ])('reads %s as music-metadata does', async (_, tag) => {
    expect(await read(tag)).toMatchObject({ title: 'Été', durationMs: 1200 });
    expect((await parseBuffer(bytes(tag, AUDIO), { path: 'a.mp3' })).common.title).toBe('Été');
  });

  it.each([
    ['UTF-16BE without a mark', id3Tag(4, [textFrame(4, 'TIT2', 2, utf16('Été').swap16())])],
    ['UTF-16 that lacks its mark', id3Tag(3, [textFrame(3, 'TIT2', 1, utf16('Été'))])],
    [
      'an unsynchronised tag with its cover first',
      id3Tag(3, [unsynchronise(bytes(id3Frame(3, 'APIC', cover), title))], 0x80),
    ],
    ['a compressed frame', id3Tag(3, [id3Frame(3, 'TIT2', bytes(be(4, 4), deflateSync(bytes('\0Été'))), 0x80)])],
    [
      'version 2.4 with the plain sizes of old iTunes',
      id3Tag(4, [id3Frame(3, 'APIC', cover.subarray(0, 0x202)), title]),
    ],
    ['a footer', bytes(id3Tag(4, [title], 0x10), '3DI', zeros(7))],
    ['two tags in a row', bytes(id3Tag(3, [title]), id3Tag(3, [textFrame(3, 'TIT2', 0, 'Old')]))],
    ['a frame that overruns the tag', id3Tag(3, [title, 'TALB', be(4, 2 ** 28), zeros(9)])],
  ])('reads %s', async (_, tag) => {
    expect(await read(tag)).toMatchObject({ title: 'Été', album: null, durationMs: 1200 });
  });

  it('keeps AC/DC as one artist', async () => {
    expect(await readAs('mp3', makeTrack('mp3', { artist: 'AC/DC' }))).toMatchObject({ artist: 'AC/DC' });
  });

  it.each([
    [0, bytes('One\0Two')],
    [1, utf16('\ufeffOne\0\ufeffTwo\0')],
    [1, utf16('\ufeff\0\ufeff\ufeffOne')],
    [3, Buffer.from('\ufeffOne\0Two')],
  ])('takes the first of several values, with no NUL or mark left (encoding %i)', async (encoding, text) => {
    expect(await read(id3Tag(4, [textFrame(4, 'TPE1', encoding, text)]))).toMatchObject({ artist: 'One' });
  });

  it.each([
    ['17', 'Rock'],
    ['(17)', 'Rock'],
    ['(9)(17)', 'Metal'],
    ['8\x0017', 'Jazz'],
    ['(17)Garage', 'Garage'],
    ['(RX)', 'Remix'],
    ['(255)', null],
    ['80s', '80s'],
  ])('reads the genre %j as %j', async (written, genre) => {
    expect(await read(id3Tag(3, [textFrame(3, 'TCON', 0, written)]))).toMatchObject({ genre });
  });

  it('takes the numbers out of a date and of "3/12"', async () => {
    const frames = [
      textFrame(4, 'TDRC', 0, '2004-05-06'),
      textFrame(4, 'TRCK', 0, '03/12'),
      textFrame(4, 'TPOS', 0, 'A'),
    ];
    expect(await read(id3Tag(4, frames))).toMatchObject({ year: 2004, track: 3, disc: null });
  });
});

describe('code pages', () => {
  it('reads text marked Latin-1 in the fallback encoding, and leaves Unicode alone', async () => {
    const tag = id3Tag(3, [textFrame(3, 'TIT2', 0, CYRILLIC), textFrame(3, 'TALB', 1, utf16('\ufeffÉté'))]);
    const content = bytes(tag, AUDIO, id3v1('', CYRILLIC, CYRILLIC));
    expect(await readAs('mp3', content, 'windows-1251')).toMatchObject({ title: 'Жуки', artist: 'Жуки', album: 'Été' });
  });

  it('reads text marked Latin-1 as UTF-8 where it is strictly that', async () => {
    const tag = id3Tag(3, [
      textFrame(3, 'TIT2', 0, Buffer.from('\ufeffé\0b')),
      textFrame(3, 'TALB', 0, '\x93\x80\x94'),
    ]);
    expect(await read(tag)).toMatchObject({ title: 'é', album: '“€”' });
  });

  it('reads UTF-8 that ID3v1 has cut in the middle of a character', async () => {
    const title = Buffer.from(`a${'ж'.repeat(15)}`).toString('latin1', 0, 30);
    const content = bytes(AUDIO, id3v1(title, `${'a'.repeat(29)}é`));
    expect(await readAs('mp3', content)).toMatchObject({ title: `a${'ж'.repeat(14)}`, artist: `${'a'.repeat(29)}é` });
  });

  it('prefers a Unicode tag to one in a code page, but not ID3v1', async () => {
    const tag = id3Tag(3, [textFrame(3, 'TIT2', 0, CYRILLIC), textFrame(3, 'TALB', 0, 'Été')]);
    const content = bytes(tag, AUDIO, apeTag({ Title: 'Жуки' }), id3v1('Zhuki', '', 'Ete'));
    expect(await readAs('mp3', content)).toMatchObject({ title: 'Жуки', album: 'Été' });
  });
});

it('reads the frame names of version 2.2 in a later tag', async () => {
  const tag = id3Tag(3, [textFrame(3, 'TT2\0', 0, 'Short'), textFrame(3, 'TCM\0', 0, 'Satie')]);
  expect(await read(tag)).toMatchObject({ title: 'Short', composer: 'Satie' });
});

it.each(['٢٠١٩', '۲۰۱۹', '२०१९', '２０１９'])('reads the number %s', async (digits) => {
  const frames = ['TDRC', 'TRCK'].map((id) => textFrame(4, id, 3, Buffer.from(digits)));
  expect(await read(id3Tag(4, frames))).toMatchObject({ year: 2019, track: 2019 });
});
