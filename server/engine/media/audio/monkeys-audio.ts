import { Damage, type FileWindow } from '../file-window';
import type { Findings } from '../findings';
import { readTrailingTags } from '../tags/trailing-tags';
import type { AudioMetadata } from '../types';

const EXTRA_HIGH_COMPRESSION = 4000;
const HAS_PEAK_LEVEL = 4;
const HAS_SEEK_COUNT = 16;
const OMITS_WAV_HEADER = 32;

interface Layout {
  frames: number;
  frameSamples: number;
  lastFrameSamples: number;
  sampleRate: number;
  /** The least that a whole file holds, from its signature on. */
  leastBytes: number;
}

function layoutSince398(file: FileWindow, start: number): Layout {
  const header = start + file.u32le(start + 8);
  const headerBytes = [8, 12, 16, 20].reduce((sum, offset) => sum + file.u32le(start + offset), 0);
  return {
    frames: file.u32le(header + 12),
    frameSamples: file.u32le(header + 4),
    lastFrameSamples: file.u32le(header + 8),
    sampleRate: file.u32le(header + 20),
    leastBytes: headerBytes + file.u64le(start + 24),
  };
}

/** This header states no size, but its seek table says where the last frame starts. */
function layoutBefore398(file: FileWindow, start: number, version: number): Layout {
  const flags = file.u16le(start + 8);
  const frames = file.u32le(start + 24);
  const hasLongFrames = version >= 3900 || (version >= 3800 && file.u16le(start + 6) === EXTRA_HIGH_COMPRESSION);
  const optional = (flags & HAS_PEAK_LEVEL ? 4 : 0) + (flags & HAS_SEEK_COUNT ? 4 : 0);
  const seekTable = start + 32 + optional + (flags & OMITS_WAV_HEADER ? 0 : file.u32le(start + 16));
  return {
    frames,
    frameSamples: version >= 3950 ? 294_912 : hasLongFrames ? 73_728 : 9216,
    lastFrameSamples: file.u32le(start + 28),
    sampleRate: file.u32le(start + 12),
    leastBytes: file.u32le(seekTable + (frames - 1) * 4) + 1,
  };
}

/** Neither MediaInfo nor music-metadata reads every version's header, and neither notices a cut. */
export function readMonkeysAudio(file: FileWindow, start: number, found: Findings): AudioMetadata {
  const end = readTrailingTags(file, start, found);
  const version = file.u16le(start + 4);
  const layout = version >= 3980 ? layoutSince398(file, start) : layoutBefore398(file, start, version);
  if (!layout.frames || !layout.sampleRate) throw new Damage('Its Monkey’s Audio header does not describe the audio.');
  if (start + layout.leastBytes > end) found.markCutOff();
  const seconds = ((layout.frames - 1) * layout.frameSamples + layout.lastFrameSamples) / layout.sampleRate;
  return found.asAudio(seconds, ((end - start) * 8) / seconds, layout.sampleRate);
}
