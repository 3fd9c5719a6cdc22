import type { FileWindow } from '../file-window';
import { boxAt, child, children, type Box } from '../structure/boxes';
import type { Mp4Track } from './mp4-tracks';

/** Fragments are added up this far; the rest is estimated from them. */
const MAX_FRAGMENTS = 2048;

function runDuration(file: FileWindow, run: Box, defaultDuration: number): number {
  const flags = file.u32be(run.body);
  const samples = file.u32be(run.body + 4);
  if (!(flags & 0x100)) return samples * defaultDuration;
  const stride = 4 + (flags & 0x200 ? 4 : 0) + (flags & 0x400 ? 4 : 0) + (flags & 0x800 ? 4 : 0);
  const first = run.body + 8 + (flags & 1 ? 4 : 0) + (flags & 4 ? 4 : 0);
  const end = Math.min(run.end, first + samples * stride);
  let duration = 0;
  for (let at = first; at + 4 <= end; at += stride) duration += file.u32be(at);
  return duration;
}

function fragmentDuration(file: FileWindow, fragment: Box, trackId: number, trackDefault: number): number {
  let duration = 0;
  for (const part of children(file, fragment)) {
    const header = part.type === 'traf' ? child(file, part, 'tfhd') : null;
    if (!header || file.u32be(header.body + 4) !== trackId) continue;
    const flags = file.u32be(header.body);
    const fallback = flags & 8 ? file.u32be(header.body + 8 + (flags & 1 ? 8 : 0) + (flags & 2 ? 4 : 0)) : trackDefault;
    for (const run of children(file, part)) if (run.type === 'trun') duration += runDuration(file, run, fallback);
  }
  return duration;
}

/** The seconds of a track in the fragments from `start` on. Recorders and downloads state their length nowhere else. */
export function fragmentSeconds(file: FileWindow, start: number, extension: Box, track: Mp4Track): number {
  const defaults = children(file, extension).find(
    (box) => box.type === 'trex' && file.u32be(box.body + 4) === track.id,
  );
  const trackDefault = defaults ? file.u32be(defaults.body + 12) : 0;
  let duration = 0;
  let count = 0;
  for (let box = boxAt(file, start, file.size); box && box.end <= file.size; box = boxAt(file, box.end, file.size)) {
    if (box.type !== 'moof') continue;
    if (count++ === MAX_FRAGMENTS) return ((duration / track.timescale) * (file.size - start)) / (box.body - start);
    duration += fragmentDuration(file, box, track.id, trackDefault);
  }
  return duration / track.timescale;
}
