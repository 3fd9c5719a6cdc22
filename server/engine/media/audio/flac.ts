import { Damage, cutShort, ifIntact, type FileWindow } from '../file-window';
import { Findings } from '../findings';
import { readTrailingTags } from '../tags/trailing-tags';
import { readVorbisComments, type ByteStream } from '../tags/vorbis-comments';
import type { AudioMetadata } from '../types';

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
    if (this.position > this.end) throw cutShort();
  }
}

/** `streamInfo` is the position of the first block's content. */
export function flacSampleRate(file: FileWindow, streamInfo: number): number {
  return file.u32be(streamInfo + 10) >>> 12;
}

/** `ofId3` holds what an ID3 tag before the stream said. FLAC's own comments win over it. */
export function readFlac(file: FileWindow, start: number, ofId3: Findings): AudioMetadata {
  const found = new Findings(ofId3.fallbackEncoding);
  const sampleRate = flacSampleRate(file, start + 8);
  const samples = (file.u8(start + 21) & 0x0f) * 2 ** 32 + file.u32be(start + 22);
  if ((file.u8(start + 4) & 0x7f) !== STREAM_INFO || sampleRate === 0) {
    throw new Damage('Its FLAC header does not describe the audio.');
  }
  let at = start + 4;
  for (let count = 0, isLast = false; !isLast; count++) {
    const header = file.u32be(at);
    // A writer that forgets to flag the last block runs into the first frame.
    if (header >>> 17 === 0x7ffc) break;
    const type = (header >>> 24) & 0x7f;
    if (type === INVALID || count === MAX_BLOCKS) throw new Damage('Its FLAC headers are corrupt.');
    const body = at + 4;
    at = body + (header & 0xffffff);
    if (at > file.size) throw cutShort();
    if (type === VORBIS_COMMENT) ifIntact(() => readVorbisComments(new BlockStream(file, body, at), found));
    isLast = header >>> 31 === 1;
  }
  found.fillFrom(ofId3);
  const end = found.hasMainTags ? file.size : readTrailingTags(file, at, found);
  const seconds = samples / sampleRate;
  return found.asAudio(seconds, ((end - at) * 8) / seconds, sampleRate);
}
