import { describe, expect, it } from 'vitest';
import { makeTrack } from '@/server/demo/media';
import { be, bytes, le, repeat, zeros } from '@/server/demo/media/bytes';
import { flacBlock, flacFrames, flacStreamInfo, vorbisComments } from '@/server/demo/media/flac';
import { id3Of } from '@/server/demo/media/id3';
import { aiffChunk, makeAiff, makeWav, riffChunk } from '@/server/demo/media/pcm';
import { memorySource } from '../file-window';
import { mp3Frames, withVbri, withXing } from '../fixtures/audio';
import { counting, readAs, sparseSource } from '../fixtures/read-bytes';

describe('the length of an MP3', () => {
  const varying = bytes(mp3Frames(32, 500), mp3Frames(320, 250), mp3Frames(32, 250));

  it.each([
    ['a Xing header', withXing(varying, 1000)],
    ['a VBRI header', withVbri(varying, 1000)],
    ['its size at a constant bitrate', mp3Frames(104 + 8, 1000)],
  ])('comes from %s without reading the audio', async (_, content) => {
    const source = counting(memorySource(content));
    expect(await readAs('mp3', source)).toMatchObject({ durationMs: 24_000, sampleRate: 48000 });
    expect(source.bytesRead).toBeLessThan(20 * 1024);
  });

  it('leaves out the silence that the encoder added', async () => {
    expect(await readAs('mp3', withXing(varying, 1000, 576, 1824))).toMatchObject({
      durationMs: 23_950,
      bitrate: 104_000,
    });
  });

  it('is counted when the bitrate varies and no header says so', async () => {
    expect(await readAs('mp3', varying)).toMatchObject({ durationMs: 24_000, bitrate: 104_000 });
  });

  it('is estimated past the first 16 MB', async () => {
    const source = counting(memorySource(repeat(bytes(mp3Frames(320, 1), mp3Frames(256, 1)), 12_000)));
    expect(await readAs('mp3', source)).toMatchObject({ durationMs: expect.closeTo(576_000, -2) });
    expect(source.bytesRead).toBeLessThan(17 * 1024 * 1024);
  });

  it('covers both of two files that were joined', async () => {
    const part = withXing(varying, 1000);
    expect(await readAs('mp3', bytes(part, 'junk', part))).toMatchObject({ durationMs: 48_048 });
  });

  it('leaves out padding and a false frame before the audio', async () => {
    const content = bytes(zeros(70_000), [0xff, 0xfb, 0x94, 0], zeros(999), mp3Frames(128, 50));
    expect(await readAs('mp3', content)).toMatchObject({ durationMs: 1200, bitrate: 128_000 });
  });
});

describe('FLAC', () => {
  const withComments = (...comments: string[]) =>
    bytes('fLaC', flacStreamInfo(44100), flacBlock(4, vorbisComments(comments), true), ...flacFrames(44100));

  it('takes the first of repeated comments, with names in any case', async () => {
    const content = withComments('no equals sign', 'artist=', 'Artist=One=1', 'ARTIST=Two', 'Album Artist=All');
    expect(await readAs('flac', content)).toMatchObject({ artist: 'One=1', albumArtist: 'All' });
  });

  it('prefers its own comments to an ID3 tag in front', async () => {
    const content = bytes(id3Of({ tags: { title: 'ID3', album: 'Al' }, seconds: 1 }), withComments('TITLE=Own'));
    expect(await readAs('flac', content)).toMatchObject({ title: 'Own', album: 'Al', durationMs: 1000 });
  });

  it('keeps the comments before one that claims 256 MB', async () => {
    const content = withComments('TITLE=Kept', 'ALBUM=Lost');
    content.writeUInt32LE(2 ** 28, content.indexOf('ALBUM') - 4);
    expect(await readAs('flac', content)).toMatchObject({ title: 'Kept', album: null, durationMs: 1000 });
  });
});

describe('WAV and AIFF', () => {
  const untagged = { tags: {}, seconds: 1 };
  const info = (title: Buffer | string) =>
    riffChunk('LIST', 'INFO', riffChunk('INAM', title, [0]), riffChunk('IART', 'Info'));
  const format = riffChunk('fmt ', le(2, 1, 2), le(4, 48000, 192_000), le(2, 4, 16));

  it('reads text chunks in the fallback encoding', async () => {
    const wav = makeWav(untagged, info('\xc6\xf3\xea\xe8'));
    const aiff = makeAiff(untagged, aiffChunk('NAME', '\xc6\xf3\xea'));
    expect(await readAs('wav', wav, 'windows-1251')).toMatchObject({ title: 'Жуки', artist: 'Info' });
    expect(await readAs('aiff', aiff, 'windows-1251')).toMatchObject({ title: 'Жук' });
  });

  it('reads text chunks as UTF-8 where they are that', async () => {
    expect(await readAs('wav', makeWav(untagged, info(Buffer.from('Жуки'))))).toMatchObject({ title: 'Жуки' });
  });

  it('prefers an ID3 chunk to the text chunks before it', async () => {
    const content = makeWav({ tags: { title: 'Жуки' }, seconds: 1 }, info('????'));
    expect(await readAs('wav', content)).toMatchObject({ title: 'Жуки', artist: 'Info' });
  });

  it('reads a big-endian WAV, whose samples may look like MPEG frames', async () => {
    const chunks = [
      aiffChunk('fmt ', be(2, 1, 2), be(4, 48000, 192_000), be(2, 4, 16)),
      aiffChunk('data', mp3Frames(128, 250)),
    ];
    expect(await readAs('wav', aiffChunk('RIFX', 'WAVE', ...chunks))).toMatchObject({
      durationMs: 500,
      bitrate: 1_536_000,
    });
  });

  it('reads an RF64 file of more than 4 GB', async () => {
    const size = 192_000 * 30_000;
    const head = bytes(
      'RF64',
      le(4, 0xffffffff),
      'WAVE',
      riffChunk('ds64', le(8, 0, size, 0), zeros(4)),
      format,
      'data',
      le(4, 0xffffffff),
    );
    expect(await readAs('wav', sparseSource(head, size, info('Long')))).toMatchObject({
      title: 'Long',
      durationMs: 30_000_000,
      bitrate: 1_536_000,
    });
  });

  it.each([0, 0xffffffff])('measures a recording whose sizes were left at %i', async (size) => {
    const content = bytes('RIFF', le(4, size), 'WAVE', format, 'data', le(4, size), zeros(96_000));
    expect(await readAs('wav', content)).toMatchObject({ durationMs: 500 });
  });

  it('measures what is left of a WAV that was cut short', async () => {
    expect(await readAs('wav', makeTrack('wav', {}).subarray(0, 4044))).toMatchObject({ partial: { durationMs: 500 } });
  });
});
