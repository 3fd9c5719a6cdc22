import { Damage, cutOff, ifIntact, type FileWindow } from '../file-window';
import { Findings } from '../findings';
import { readTrailingTags } from '../tags/trailing-tags';
import { readVorbisComments, type ByteStream } from '../tags/vorbis-comments';
import type { AudioMetadata } from '../types';
import { FRAME_SYNC, hasLastFrame } from './flac-frames';

const STREAM_INFO = 0;
const VORBIS_COMMENT = 4;
const INVALID = 127;
const MAX_BLOCKS = 1024;

class BlockStream implements ByteStream {
  constructor(
    private readonly file: FileWindow,
    private position: number,
    private readonly end: number,
  ) {}

  take(length: number): Buffer {
    this.skip(length);
    return this.file.bytes(this.position - length, length);
  }

  skip(length: number): void {
    this.position += length;
    if (this.position > this.end) throw cutOff();
  }
}

/** `streamInfo` is the position of the first block's content. */
export function flacSampleRate(file: FileWindow, streamInfo: number): number {
  return file.u32be(streamInfo + 10) >>> 12;
}

/** FLAC's own comments win over an ID3 tag in front. */
function readComments(stream: ByteStream, found: Findings): void {
  const own = found.hasTags ? new Findings(found.fallbackEncoding) : found;
  ifIntact(() => readVorbisComments(stream, own));
  if (own !== found) found.overrideWith(own);
}

export function readFlac(file: FileWindow, start: number, found: Findings): AudioMetadata {
  const streamInfo = start + 8;
  const sampleRate = flacSampleRate(file, streamInfo);
  const samples = (file.u8(streamInfo + 13) & 0x0f) * 2 ** 32 + file.u32be(streamInfo + 14);
  const blockSize = file.u16be(streamInfo) === file.u16be(streamInfo + 2) ? file.u16be(streamInfo) : 0;
  if ((file.u8(start + 4) & 0x7f) !== STREAM_INFO || sampleRate === 0) {
    throw new Damage('Its FLAC header does not describe the audio.');
  }
  let at = start + 4;
  for (let count = 0, isLast = false; !isLast; count++) {
    const header = file.u32be(at);
    // A writer that forgets to flag the last block runs into the first frame.
    if (header >>> 17 === FRAME_SYNC) break;
    const type = (header >>> 24) & 0x7f;
    if (type === INVALID || count === MAX_BLOCKS) throw new Damage('Its FLAC headers are corrupt.');
    const body = at + 4;
    at = body + (header & 0xffffff);
    if (type === VORBIS_COMMENT) readComments(new BlockStream(file, body, at), found);
    if (at > file.size) throw cutOff();
    isLast = header >>> 31 === 1;
  }
  const end = readTrailingTags(file, at, found);
  // A stream written to a pipe states no length.
  if (samples > 0 && !hasLastFrame(file, { start: at, end, samples, blockSize })) found.markCutOff();
  const seconds = samples / sampleRate;
  return found.asAudio(seconds, ((end - at) * 8) / seconds, sampleRate);
}
