import { Damage, type FileWindow } from '../file-window';
import type { Findings } from '../findings';
import { readTrailingTags } from '../tags/trailing-tags';
import type { AudioMetadata } from '../types';
import { AAC_SAMPLE_RATES, COUNTING_READ_BYTES, MAX_COUNTED_BYTES } from './mpeg-frames';

const SYNC = 0x2b7;
const SBR_OBJECT_TYPES = [5, 29];

/** Zero if no frame starts here. */
function frameLength(file: FileWindow, position: number): number {
  if (position + 3 > file.size || file.u16be(position) >> 5 !== SYNC) return 0;
  return 3 + (file.u16be(position + 1) & 0x1fff);
}

export function isLoas(file: FileWindow, start: number): boolean {
  let at = start;
  for (let count = 0; count < 3; count++) {
    const length = frameLength(file, at);
    if (length === 0) return false;
    at += length;
  }
  return true;
}

/** What a frame says of the stream. Most say only that it is as before, and give null. */
function readConfig(file: FileWindow, frame: number): { frameSeconds: number; sampleRate: number } | null {
  const head = file.uint(frame + 3, 5);
  const bits = (from: number, count: number): number => Math.floor(head / 2 ** (40 - from - count)) % 2 ** count;
  const coreRate = AAC_SAMPLE_RATES[bits(21, 4)];
  if (bits(0, 2) !== 0 || coreRate === undefined) return null;
  const hasSbr = SBR_OBJECT_TYPES.includes(bits(16, 5));
  const samples = (bits(3, 6) + 1) * (!hasSbr && bits(29, 1) ? 960 : 1024);
  return { frameSeconds: samples / coreRate, sampleRate: (hasSbr && AAC_SAMPLE_RATES[bits(29, 4)]) || coreRate };
}

/** AAC as digital radio and television carry it. Only counting its frames gives the length. */
export function readLoas(file: FileWindow, start: number, found: Findings): AudioMetadata {
  const end = readTrailingTags(file, start, found);
  const limit = Math.min(end, start + MAX_COUNTED_BYTES);
  let config = null;
  let frames = 0;
  let at = start;
  for (; at + 8 <= limit; frames++) {
    file.readAhead(at, 8, COUNTING_READ_BYTES);
    const length = frameLength(file, at);
    if (length === 0) break;
    config ??= readConfig(file, at);
    at += length;
  }
  if (!config) throw new Damage('Its AAC frames do not describe the audio.');
  const bitrate = ((at - start) * 8) / (frames * config.frameSeconds);
  return found.asAudio(((end - start) * 8) / bitrate, bitrate, config.sampleRate);
}
