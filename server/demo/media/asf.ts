import { ASF_GUIDS } from '@/server/engine/media/containers/asf-guids';
import { bytes, le, zeros, type Part } from './bytes';
import { namedTags, type Track } from './track';

const RATE = 44100;
const FRAME_SAMPLES = 2048;
const FRAME_BYTES = 93;
const BYTES_PER_SECOND = 2000;
const PACKET_BYTES = 26 + FRAME_BYTES;
const ATTRIBUTES = {
  albumArtist: 'WM/AlbumArtist',
  album: 'WM/AlbumTitle',
  genre: 'WM/Genre',
  composer: 'WM/Composer',
  year: 'WM/Year',
  track: 'WM/TrackNumber',
  disc: 'WM/PartOfSet',
};

type GuidName = keyof typeof ASF_GUIDS;

function guid(name: GuidName): Buffer {
  return Buffer.from(ASF_GUIDS[name], 'hex');
}

export function asfObject(name: GuidName, ...parts: Part[]): Buffer {
  const body = bytes(...parts);
  return bytes(guid(name), le(8, body.length + 24), body);
}

function wide(text: string | undefined): Buffer {
  return text === undefined ? bytes() : Buffer.from(`${text}\0`, 'utf16le');
}

export function asfContent(title?: string, artist?: string): Buffer {
  return asfObject('content', le(2, wide(title).length, wide(artist).length, 0, 0, 0), wide(title), wide(artist));
}

export function asfStream(type: 'audioMedia' | 'videoMedia', number: number, format: Buffer): Buffer {
  const lengths = le(4, format.length, 0);
  return asfObject('stream', guid(type), guid('noErrorCorrection'), zeros(8), lengths, le(2, number), zeros(4), format);
}

/** The metadata library is the only place where a value may pass 64 KB. */
function pictureLibrary(cover: Buffer): Buffer {
  const name = wide('WM/Picture');
  const value = bytes([3], le(4, cover.length), wide('image/jpeg'), wide(''), cover);
  return asfObject('metadataLibrary', le(2, 1, 0, 0, name.length, 1), le(4, value.length), name, value);
}

/** A frame of zeros codes no channel, which is silence. */
function packet(index: number): Buffer {
  const timeMs = Math.round((index * FRAME_SAMPLES * 1000) / RATE);
  const payload = bytes([0x81, (index + 1) & 0xff], le(4, 0), [8], le(4, FRAME_BYTES, timeMs), zeros(FRAME_BYTES));
  return bytes([0x82, 0, 0, 0, 0x5d], le(4, timeMs), le(2, 46), payload);
}

export function makeWma({ tags, seconds, cover }: Track, ...moreObjects: Buffer[]): Buffer {
  const count = Math.ceil((seconds * RATE) / FRAME_SAMPLES);
  const data = asfObject(
    'data',
    zeros(16),
    le(8, count),
    [1, 1],
    Buffer.concat(Array.from({ length: count }, (_, index) => packet(index))),
  );
  const attributes = namedTags(tags, ATTRIBUTES).map(([name, value]) =>
    bytes(le(2, wide(name).length), wide(name), le(2, 0, wide(value).length), wide(value)),
  );
  const library = cover ? pictureLibrary(cover) : bytes();
  const format = bytes(le(2, 0x161, 1), le(4, RATE, BYTES_PER_SECOND), le(2, FRAME_BYTES, 16, 10, 0, 0, 1, 0, 0));
  const objects = [
    asfObject('headerExtension', guid('reserved'), le(2, 6), le(4, library.length), library),
    asfContent(tags.title, tags.artist),
    asfObject('extendedContent', le(2, attributes.length), ...attributes),
    asfStream('audioMedia', 1, format),
    ...moreObjects,
  ];
  const duration = Math.round(seconds * 1e7);
  const header = (fileSize: number): Buffer => {
    const sizes = le(4, 2, PACKET_BYTES, PACKET_BYTES, BYTES_PER_SECOND * 8);
    const file = asfObject('file', zeros(16), le(8, fileSize, 0, count, duration, duration, 0), sizes);
    return asfObject('header', le(4, objects.length + 1), [1, 2], file, ...objects);
  };
  return bytes(header(header(0).length + data.length), data);
}
