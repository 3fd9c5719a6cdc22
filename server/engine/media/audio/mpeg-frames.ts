import type { FileWindow } from '../file-window';

/** A frame of MPEG audio (layers I to III) or of AAC in ADTS. */
export interface Frame {
  position: number;
  length: number;
  samples: number;
  sampleRate: number;
  /** Zero for ADTS, whose frames state none. */
  bitrate: number;
  /** The header bits that stay the same throughout a stream. */
  signature: number;
  /** Where a Xing header would be, from the frame's start. */
  sideInfoEnd: number;
}

export const AAC_SAMPLE_RATES = [
  96000, 88200, 64000, 48000, 44100, 32000, 24000, 22050, 16000, 12000, 11025, 8000, 7350,
];
const MPEG1_SAMPLE_RATES = [44100, 48000, 32000];
const MPEG2_LOW_LAYERS_KBPS = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
/** By layer, for MPEG-1 and then for MPEG-2 and 2.5. */
const KBPS = [
  [0, 32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448],
  [0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
  [0, 32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256],
  MPEG2_LOW_LAYERS_KBPS,
  MPEG2_LOW_LAYERS_KBPS,
];
export const FRAME_HEADER_BYTES = 7;
/** Frames are counted this far; the rest is estimated from them. */
export const MAX_COUNTED_BYTES = 16 * 1024 * 1024;
export const COUNTING_READ_BYTES = 128 * 1024;
/** So many frames in a row do not occur by chance. */
const CONVINCING_RUN = 4;

function adtsFrame(file: FileWindow, position: number, header: number): Frame | null {
  const sampleRate = AAC_SAMPLE_RATES[(header >> 10) & 15];
  const length = (file.u32be(position + 2) >> 5) & 0x1fff;
  if (header >>> 20 !== 0xfff || sampleRate === undefined || length <= FRAME_HEADER_BYTES) return null;
  const samples = ((file.u8(position + 6) & 3) + 1) * 1024;
  return { position, length, samples, sampleRate, bitrate: 0, signature: header & 0x0efc00, sideInfoEnd: 0 };
}

export function frameAt(file: FileWindow, position: number): Frame | null {
  if (position + FRAME_HEADER_BYTES > file.size) return null;
  const header = file.u32be(position);
  if (header >>> 21 !== 0x7ff) return null;
  const layer = 4 - ((header >> 17) & 3);
  if (layer === 4) return adtsFrame(file, position, header);

  const version = (header >> 19) & 3;
  const isMpeg1 = version === 3;
  const bitrate = (KBPS[layer - 1 + (isMpeg1 ? 0 : 3)]?.[(header >> 12) & 15] ?? 0) * 1000;
  const sampleRate = (MPEG1_SAMPLE_RATES[(header >> 10) & 3] ?? 0) >> (isMpeg1 ? 0 : version === 2 ? 1 : 2);
  if (version === 1 || bitrate === 0 || sampleRate === 0) return null;
  const samples = layer === 1 ? 384 : layer === 3 && !isMpeg1 ? 576 : 1152;
  const slot = layer === 1 ? 4 : 1;
  const length = (Math.floor((samples * bitrate) / (8 * slot * sampleRate)) + ((header >> 9) & 1)) * slot;
  const isMono = ((header >> 6) & 3) === 3;
  const sideInfoEnd = 4 + (isMpeg1 ? (isMono ? 17 : 32) : isMono ? 9 : 17);
  return { position, length, samples, sampleRate, bitrate, signature: header & 0x1e0c00, sideInfoEnd };
}

/** Whether enough frames like this one follow it, or at least one and then the end of the audio. */
function startsRun(file: FileWindow, first: Frame, end: number): boolean {
  let at = first.position + first.length;
  for (let count = 1; count < CONVINCING_RUN; count++) {
    if (at + FRAME_HEADER_BYTES > end) return count > 1;
    const next = frameAt(file, at);
    if (next?.signature !== first.signature) return false;
    at += next.length;
  }
  return true;
}

/** The first real frame within `reach` bytes of `from`. */
export function findFrame(file: FileWindow, from: number, reach: number, end: number): Frame | null {
  const last = Math.min(from + reach, end - FRAME_HEADER_BYTES);
  for (let start = from, step = 1024; start <= last; start += step, step = Math.min(step * 4, 65536)) {
    const piece = file.bytes(start, Math.min(step, last + 1 - start) + 1);
    for (let at = 0; at < piece.length - 1; at++) {
      if (piece[at] !== 0xff || (piece[at + 1] ?? 0) < 0xe0) continue;
      const frame = frameAt(file, start + at);
      if (frame && startsRun(file, frame, end)) return frame;
    }
  }
  return null;
}
