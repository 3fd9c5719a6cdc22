import { be, bytes, repeat, zeros, type Part } from './bytes';
import { AAC_FRAME, AAC_RATE, aacFrameCount } from './mpeg';
import { makeJpeg } from './photo';
import { namedTags, type Track } from './track';

const IDENTITY_MATRIX = be(4, 0x10000, 0, 0, 0, 0x10000, 0, 0, 0, 0x40000000);
const TEXT_ITEMS = {
  title: '©nam',
  artist: '©ART',
  albumArtist: 'aART',
  album: '©alb',
  genre: '©gen',
  composer: '©wrt',
  year: '©day',
};

export interface Video {
  width: number;
  height: number;
  seconds: number;
  title?: string;
}

/** One track whose samples are all the same. */
interface Stream {
  description: Buffer;
  picture?: Video;
  timescale: number;
  sample: Buffer;
  sampleCount: number;
  sampleDuration: number;
}

export function box(type: string, ...parts: Part[]): Buffer {
  const body = bytes(...parts);
  return bytes(be(4, body.length + 8), type, body);
}

export function mp4Item(name: string, dataType: number, value: Buffer): Buffer {
  return box(name, box('data', be(4, dataType, 0), value));
}

function userData({ tags, cover }: Track, moreItems: Buffer[]): Buffer {
  const items = namedTags(tags, TEXT_ITEMS).map(([name, text]) => mp4Item(name, 1, Buffer.from(text)));
  if (tags.track !== undefined) items.push(mp4Item('trkn', 0, be(2, 0, tags.track, 0, 0)));
  if (tags.disc !== undefined) items.push(mp4Item('disk', 0, be(2, 0, tags.disc, 0)));
  if (cover) items.push(mp4Item('covr', 13, cover));
  const handler = box('hdlr', zeros(8), 'mdirappl', zeros(9));
  return box('udta', box('meta', zeros(4), handler, box('ilst', ...items, ...moreItems)));
}

function streamDescriptor(objectType: number, streamType: number, bitrate: number, config: Buffer): Buffer {
  const descriptor = (tag: number, body: Buffer): Buffer => bytes([tag, body.length], body);
  const specific = config.length > 0 ? descriptor(5, config) : '';
  const decoder = descriptor(4, bytes([objectType, streamType, 0, 0, 0], be(4, bitrate, bitrate), specific));
  return box('esds', zeros(4), descriptor(3, bytes([0, 1, 0], decoder, [6, 1, 2])));
}

function movie(brand: string, stream: Stream, tags: Buffer): Buffer {
  const { picture, timescale, sample, sampleCount } = stream;
  const duration = sampleCount * stream.sampleDuration;
  const fileType = box('ftyp', brand, zeros(4), brand, 'isom');
  const samples = box(
    'stbl',
    box('stsd', be(4, 0, 1), stream.description),
    box('stts', be(4, 0, 1, sampleCount, stream.sampleDuration)),
    box('stsc', be(4, 0, 1, 1, sampleCount, 1)),
    box('stsz', be(4, 0, sample.length, sampleCount)),
    box('stco', be(4, 0, 1, fileType.length + 8)),
  );
  const media = box(
    'mdia',
    box('mdhd', be(4, 0, 0, 0, timescale, duration), be(2, 0x55c4, 0)),
    box('hdlr', zeros(8), picture ? 'vide' : 'soun', zeros(13)),
    box(
      'minf',
      picture ? box('vmhd', be(4, 1, 0, 0)) : box('smhd', zeros(8)),
      box('dinf', box('dref', be(4, 0, 1), box('url ', be(4, 1)))),
      samples,
    ),
  );
  const size = be(2, picture?.width ?? 0, 0, picture?.height ?? 0, 0);
  const trackHeader = box('tkhd', be(4, 3, 0, 0, 1, 0, duration, 0, 0, 0), be(2, 0x100, 0), IDENTITY_MATRIX, size);
  const header = box(
    'mvhd',
    be(4, 0, 0, 0, timescale, duration, 0x10000, 0x1000000, 0, 0),
    IDENTITY_MATRIX,
    zeros(24),
    be(4, 2),
  );
  return bytes(
    fileType,
    box('mdat', repeat(sample, sampleCount)),
    box('moov', header, box('trak', trackHeader, media), tags),
  );
}

export function makeM4a(track: Track, ...moreItems: Buffer[]): Buffer {
  const bitrate = Math.round((AAC_FRAME.length * 8 * AAC_RATE) / 1024);
  const decoder = streamDescriptor(0x40, 0x15, bitrate, bytes([0x12, 0x08]));
  const stream = {
    description: box('mp4a', be(2, 0, 0, 0, 1), zeros(8), be(2, 1, 16, 0, 0, AAC_RATE, 0), decoder),
    timescale: AAC_RATE,
    sample: AAC_FRAME,
    sampleCount: aacFrameCount(track.seconds),
    sampleDuration: 1024,
  };
  return movie('M4A ', stream, userData(track, moreItems));
}

/** One Motion JPEG frame, shown for the whole time. */
export function makeMp4Video(brand: string, video: Video): Buffer {
  const { width, height, seconds, title } = video;
  const fields = bytes(
    be(2, 0, 0, 0, 1),
    zeros(16),
    be(2, width, height, 72, 0, 72, 0, 0, 0, 1),
    zeros(32),
    be(2, 24, 0xffff),
  );
  const stream = {
    description: box('mp4v', fields, streamDescriptor(0x6c, 0x11, 0, bytes())),
    picture: video,
    timescale: 1000,
    sample: makeJpeg({ width, height }),
    sampleCount: 1,
    sampleDuration: Math.round(seconds * 1000),
  };
  return movie(brand, stream, userData({ tags: { title }, seconds }, []));
}
