import { flacSampleRate } from '../audio/flac';
import { Damage, ifIntact, type FileWindow } from '../file-window';
import type { Findings } from '../findings';
import { readVorbisComments } from '../tags/vorbis-comments';
import type { AudioMetadata, MediaKind, VideoMetadata } from '../types';
import { PageStream, pageAfter, pageAt, readEnding, type Page } from './ogg-pages';

const MAX_PACKET_SAMPLES = 8192;
const MAX_HEADER_PAGES = 64;

interface Codec {
  page: Page;
  /** Granules a second. */
  rate: number;
  /** The length of what precedes the comments in the second packet. */
  commentPrefix: number;
  preSkip?: number;
  bitrate?: number;
}

function audioCodec(file: FileWindow, page: Page): Codec | null {
  const { body } = page;
  if (file.has(body, '\x01vorbis')) {
    return { page, rate: file.u32le(body + 12), commentPrefix: 7, bitrate: Math.max(0, file.u32le(body + 20) | 0) };
  }
  // Opus always decodes at 48 kHz, whatever rate went in.
  if (file.has(body, 'OpusHead')) return { page, rate: 48000, commentPrefix: 8, preSkip: file.u16le(body + 10) };
  if (file.has(body, '\x7fFLAC')) return { page, rate: flacSampleRate(file, body + 17), commentPrefix: 4 };
  if (file.has(body, 'Speex   ')) return { page, rate: file.u32le(body + 36), commentPrefix: 0 };
  return null;
}

/** Reads the stream's comments, and returns the page on which they end. */
function readComments(file: FileWindow, first: Page, prefix: number, found: Findings): Page {
  const stream = new PageStream(file, pageAfter(file, first));
  stream.skip(prefix);
  ifIntact(() => readVorbisComments(stream, found));
  return stream.page;
}

/** A recording of a broadcast starts at the broadcast's own count. Its first page is taken to be as long as the next. */
function firstGranule(file: FileWindow, page: Page): number {
  if (page.granule <= page.segments * MAX_PACKET_SAMPLES) return 0;
  let granule = page.granule;
  ifIntact(() => (granule -= Math.max(0, pageAfter(file, page).granule - page.granule)));
  return granule;
}

function readSound(file: FileWindow, codec: Codec, found: Findings): AudioMetadata {
  let page = readComments(file, codec.page, codec.commentPrefix, found);
  for (let count = 0; page.granule <= 0 && count < MAX_HEADER_PAGES; count++) page = pageAfter(file, page);
  const skipped = firstGranule(file, page) + (codec.preSkip ?? 0);
  const { granule, isCut } = readEnding(file, page.serial);
  const seconds = (granule - skipped) / codec.rate;
  if (isCut) found.markCutOff();
  return found.asAudio(seconds, codec.bitrate || ((file.size - page.start) * 8) / seconds, codec.rate);
}

function readTheora(file: FileWindow, page: Page, found: Findings): VideoMetadata {
  const { body } = page;
  const [width, height] = [file.uint(body + 14, 3), file.uint(body + 17, 3)];
  const frameSeconds = file.u32be(body + 26) / file.u32be(body + 22);
  // A granule holds the number of the last key frame above the count of frames since.
  const keyFrameUnit = 2 ** ((file.u16be(body + 40) >> 5) & 31);
  readComments(file, page, 7, found);
  const { granule, isCut } = readEnding(file, page.serial);
  if (isCut) found.markCutOff();
  return found.asVideo((Math.floor(granule / keyFrameUnit) + (granule % keyFrameUnit)) * frameSeconds, width, height);
}

export function readOgg(
  file: FileWindow,
  start: number,
  found: Findings,
  named: MediaKind,
): AudioMetadata | VideoMetadata {
  let sound: Codec | null = null;
  let picture: Page | null = null;
  for (let page = pageAt(file, start); page.isFirst; page = pageAt(file, page.end)) {
    sound ??= audioCodec(file, page);
    if (file.has(page.body, '\x80theora')) picture ??= page;
  }
  // Converters turn a cover into a video stream, and the headers do not tell it from a film. The name does.
  if (picture && (!sound || named === 'video')) return readTheora(file, picture, found);
  if (!sound?.rate) throw new Damage('It is an Ogg file with no Vorbis, Opus, FLAC or Speex audio.');
  return readSound(file, sound, found);
}
