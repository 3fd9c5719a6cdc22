import { be, bytes, type Part } from './bytes';
import { namedTags, type Track } from './track';

const FRAMES = {
  title: 'TIT2',
  artist: 'TPE1',
  albumArtist: 'TPE2',
  album: 'TALB',
  genre: 'TCON',
  composer: 'TCOM',
  year: 'TYER',
  track: 'TRCK',
  disc: 'TPOS',
};

export function syncsafe(value: number): Buffer {
  return Buffer.from([21, 14, 7, 0].map((shift) => (value >> shift) & 0x7f));
}

export function id3Frame(version: 2 | 3 | 4, id: string, body: Buffer, flags = 0): Buffer {
  if (version === 2) return bytes(id, be(3, body.length), body);
  return bytes(id, version === 4 ? syncsafe(body.length) : be(4, body.length), be(2, flags), body);
}

export function id3Tag(version: 2 | 3 | 4, frames: Part[], flags = 0): Buffer {
  const body = bytes(...frames);
  return bytes('ID3', [version, 0, flags], syncsafe(body.length), body);
}

/** An ID3v2.3 tag in UTF-16, or nothing for a track with nothing to say. */
export function id3Of({ tags, cover }: Track): Buffer {
  const frames = namedTags(tags, FRAMES).map(([id, text]) =>
    id3Frame(3, id, bytes([1], Buffer.from(`\ufeff${text}`, 'utf16le'))),
  );
  if (cover) frames.push(id3Frame(3, 'APIC', bytes('\0image/jpeg\0\x03\0', cover)));
  return frames.length > 0 ? id3Tag(3, frames) : bytes();
}
