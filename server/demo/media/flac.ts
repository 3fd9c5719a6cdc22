import { be, bytes, crcOf, le, zeros } from './bytes';
import { namedTags, type Track, type TrackTags } from './track';

const RATE = 44100;
export const FLAC_BLOCK_SAMPLES = 4096;
const crc8 = crcOf(8, 0x07);
const crc16 = crcOf(16, 0x8005);
const COMMENTS = {
  title: 'TITLE',
  artist: 'ARTIST',
  albumArtist: 'ALBUMARTIST',
  album: 'ALBUM',
  genre: 'GENRE',
  composer: 'COMPOSER',
  year: 'DATE',
  track: 'TRACKNUMBER',
  disc: 'DISCNUMBER',
};

export function commentsOf(tags: TrackTags): string[] {
  return namedTags(tags, COMMENTS).map(([name, value]) => `${name}=${value}`);
}

export function vorbisComments(comments: string[]): Buffer {
  const counted = (text: string): Buffer => bytes(le(4, Buffer.byteLength(text)), Buffer.from(text));
  return bytes(counted('Syncscope'), le(4, comments.length), ...comments.map(counted));
}

export function flacPicture(cover: Buffer): Buffer {
  return bytes(be(4, 3, 10), 'image/jpeg', be(4, 0, 0, 0, 0, 0, cover.length), cover);
}

export function flacBlock(type: number, body: Buffer, isLast = false): Buffer {
  return bytes([type | (isLast ? 0x80 : 0)], be(3, body.length), body);
}

export function flacSamples(seconds: number): number {
  return Math.max(1, Math.round(seconds * RATE));
}

/** Mono, 16 bits. */
export function flacStreamInfo(samples: number): Buffer {
  const sizes = be(2, FLAC_BLOCK_SAMPLES, FLAC_BLOCK_SAMPLES);
  return flacBlock(0, bytes(sizes, zeros(6), be(4, RATE * 4096 + 0xf0, samples), zeros(16)));
}

/** Each frame is one constant subframe of silence. */
export function flacFrames(samples: number): Buffer[] {
  return Array.from({ length: Math.ceil(samples / FLAC_BLOCK_SAMPLES) }, (_, index) => {
    const length = Math.min(FLAC_BLOCK_SAMPLES, samples - index * FLAC_BLOCK_SAMPLES);
    const header = bytes([0xff, 0xf8, 0x79, 0x08], Buffer.from(String.fromCodePoint(index)), be(2, length - 1));
    const frame = bytes(header, [crc8(header), 0, 0, 0]);
    return bytes(frame, be(2, crc16(frame)));
  });
}

export function makeFlac({ tags, seconds, cover }: Track): Buffer {
  const samples = flacSamples(seconds);
  return bytes(
    'fLaC',
    flacStreamInfo(samples),
    flacBlock(4, vorbisComments(commentsOf(tags)), !cover),
    cover ? flacBlock(6, flacPicture(cover), true) : '',
    Buffer.concat(flacFrames(samples)),
  );
}
