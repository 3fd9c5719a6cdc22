import type { FileWindow } from '../file-window';
import type { Findings } from '../findings';
import { readTrailingTags } from '../tags/trailing-tags';
import type { AudioMetadata } from '../types';
import {
  COUNTING_READ_BYTES,
  FRAME_HEADER_BYTES,
  MAX_COUNTED_BYTES,
  findFrame,
  frameAt,
  type Frame,
} from './mpeg-frames';

/** How much padding or junk may come before the first frame. */
const MAX_LEAD_BYTES = 1024 * 1024;
/** More than two frames of the largest size. */
const LAST_FRAMES_BYTES = 8192;
/** How far a whole stream's summary may be off: encoders differ on whether to count a frame or a tag. */
const SUMMARY_SLACK_BYTES = 1500;
const MAX_GAPS = 16;
const PROBE_POINTS = [0, 0.3, 0.6, 0.95];
/** Padding moves a frame from its exact place by up to one slot, which is four bytes in layer I. */
const PROBE_SLACK_BYTES = 4;

/** What an encoder wrote into the first frame about the whole stream. */
interface Summary {
  frames: number;
  /** Zero if it is not stated. */
  bytes: number;
  /** Samples that the encoder added at both ends. */
  padding: number;
  isConstant: boolean;
}

function readSummary(file: FileWindow, frame: Frame): Summary | null {
  const end = Math.min(file.size, frame.position + frame.length);
  let at = frame.position + frame.sideInfoEnd;
  if (frame.bitrate === 0 || at + 16 > end) return null;
  const isConstant = file.has(at, 'Info');
  if (!isConstant && !file.has(at, 'Xing')) {
    at = frame.position + 36;
    if (at + 18 > end || !file.has(at, 'VBRI')) return null;
    return { frames: file.u32be(at + 14), bytes: file.u32be(at + 10), padding: 0, isConstant };
  }
  const flags = file.u32be(at + 4);
  const frames = flags & 1 ? file.u32be(at + 8) : 0;
  const bytes = (flags & 3) === 3 ? file.u32be(at + 12) : 0;
  const encoder = at + 12 + (flags & 2 ? 4 : 0) + (flags & 4 ? 100 : 0) + (flags & 8 ? 4 : 0);
  const hasGaps = encoder + 24 <= end && (file.has(encoder, 'LAME') || file.has(encoder, 'Lav'));
  const gaps = hasGaps ? file.uint(encoder + 21, 3) : 0;
  return { frames, bytes, padding: (gaps >> 12) + (gaps & 0xfff), isConstant };
}

/** At a constant bitrate every frame's place is known beforehand, so a few looks across the file can confirm it. */
function hasConstantBitrate(file: FileWindow, first: Frame, end: number): boolean {
  const spacing = (first.samples * first.bitrate) / (8 * first.sampleRate);
  const lastPair = (end - first.position) / spacing - 2;
  const matches = (frame: Frame | null): frame is Frame =>
    frame?.signature === first.signature && frame.bitrate === first.bitrate;
  const hasPairAt = (share: number): boolean => {
    const expected = first.position + Math.round(Math.floor(lastPair * share) * spacing);
    for (let at = Math.max(first.position, expected - PROBE_SLACK_BYTES); at <= expected + PROBE_SLACK_BYTES; at++) {
      const frame = frameAt(file, at);
      if (matches(frame) && matches(frameAt(file, at + frame.length))) return true;
    }
    return false;
  };
  return first.bitrate > 0 && lastPair > 0 && PROBE_POINTS.every(hasPairAt);
}

/** With a varying bitrate and no summary, only counting the frames gives the length. */
function countFrames(file: FileWindow, first: Frame, end: number): { seconds: number; bitrate: number } {
  const limit = Math.min(end, first.position + MAX_COUNTED_BYTES);
  let seconds = 0;
  let bytes = 0;
  let at = first.position;
  for (let gaps = 0; at + FRAME_HEADER_BYTES <= limit;) {
    file.readAhead(at, FRAME_HEADER_BYTES, COUNTING_READ_BYTES);
    const frame = frameAt(file, at) ?? (gaps++ < MAX_GAPS ? findFrame(file, at, COUNTING_READ_BYTES, end) : null);
    if (!frame) break;
    seconds += frame.samples / frame.sampleRate;
    bytes += frame.length;
    at = frame.position + frame.length;
  }
  const bitrate = (bytes * 8) / seconds;
  const uncounted = limit < end && at + FRAME_HEADER_BYTES > limit ? end - at : 0;
  return { seconds: seconds + (uncounted * 8) / bitrate, bitrate };
}

function endsWithWholeFrame(file: FileWindow, first: Frame, end: number): boolean {
  let frame = findFrame(file, Math.max(first.position, end - LAST_FRAMES_BYTES), LAST_FRAMES_BYTES, end);
  while (frame && frame.position + frame.length < end) frame = frameAt(file, frame.position + frame.length);
  return frame !== null && frame.position + frame.length === end;
}

/** Whether the summary promises more than the file has. A stream without one promises nothing. */
function isCut(file: FileWindow, first: Frame, summary: Summary, end: number): boolean {
  if (summary.bytes === 0) {
    const promised = ((summary.frames - 2) * first.samples) / first.sampleRate;
    return countFrames(file, first, end).seconds < promised * (end > MAX_COUNTED_BYTES ? 0.8 : 1);
  }
  const missing = summary.bytes - (end - first.position);
  if (missing <= 0) return false;
  // Some encoders count the leading tag too.
  const isMiscount = Math.min(missing, Math.abs(missing - first.position)) <= SUMMARY_SLACK_BYTES;
  return !(isMiscount && endsWithWholeFrame(file, first, end));
}

/** MP3 and ADTS, from where the leading tags end. Null if there are no frames. */
export function readMpegAudio(file: FileWindow, start: number, found: Findings): AudioMetadata | null {
  let first = frameAt(file, start);
  let summary = first && readSummary(file, first);
  // The common case needs no look at the end: the tag is full, and the summary accounts for the whole file.
  const isAccountedFor = summary !== null && summary.frames > 0 && start + summary.bytes + 128 >= file.size;
  const end = isAccountedFor && found.hasMainTags ? file.size : readTrailingTags(file, start, found);
  if (!summary) {
    first = findFrame(file, start, MAX_LEAD_BYTES, end);
    summary = first && readSummary(file, first);
  }
  if (!first) return null;

  const { sampleRate } = first;
  const audioBytes = end - first.position;
  // Files joined end to end keep the summary of the first.
  if (summary?.frames && (summary.bytes === 0 || audioBytes < summary.bytes * 1.1 + 4096)) {
    if (isCut(file, first, summary, end)) found.markCutOff();
    const samples = summary.frames * first.samples;
    const average = (((summary.bytes || audioBytes) - first.length) * 8 * sampleRate) / samples;
    // The summary's own frame may be larger than the others, so its bitrate counts only if it fits the average.
    const isNominal = summary.isConstant && Math.abs(average / first.bitrate - 1) < 0.02;
    return found.asAudio((samples - summary.padding) / sampleRate, isNominal ? first.bitrate : average, sampleRate);
  }
  if (hasConstantBitrate(file, first, end)) {
    return found.asAudio((audioBytes * 8) / first.bitrate, first.bitrate, sampleRate);
  }
  const { seconds, bitrate } = countFrames(file, first, end);
  return found.asAudio(seconds, bitrate, sampleRate);
}
