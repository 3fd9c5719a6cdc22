import { bytes, repeat, zeros } from './bytes';
import { id3Of } from './id3';
import type { Track } from './track';

/** MPEG-2 layer III, 24 kHz, mono, 8 kbit/s: 24 ms of silence in 24 bytes. */
const MP3_FRAME = bytes([0xff, 0xf3, 0x14, 0xc0], zeros(20));
/** One channel with no spectral bands, then the end mark: 1,024 samples of silence. */
export const AAC_FRAME = bytes([0x01, 0x40, 0x00, 0x07]);
export const AAC_RATE = 44100;

export function aacFrameCount(seconds: number): number {
  return Math.max(1, Math.round((seconds * AAC_RATE) / 1024));
}

export function makeMp3(track: Track): Buffer {
  return bytes(id3Of(track), repeat(MP3_FRAME, Math.max(4, Math.round(track.seconds / 0.024))));
}

export function makeAdts(track: Track): Buffer {
  const frame = bytes([0xff, 0xf1, 0x50, 0x40, 0x01, 0x7f, 0xfc], AAC_FRAME);
  return bytes(id3Of(track), repeat(frame, aacFrameCount(track.seconds)));
}
