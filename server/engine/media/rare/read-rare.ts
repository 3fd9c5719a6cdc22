import { Damage, ifIntact, type FileWindow } from '../file-window';
import type { Findings } from '../findings';
import { readId3v2 } from '../tags/id3v2';
import { readTrailingTags } from '../tags/trailing-tags';
import type { AudioMetadata, VideoMetadata } from '../types';
import { analyse, type Analysis } from './media-info';
import { endsInsidePack, endsInsidePacket, transportPackets, videoSeconds, type Packets } from './mpeg-systems';

/** WavPack, Musepack, DSD, Flash video, MPEG program streams, bare MPEG video, AMR and AC-3. */
// prettier-ignore
const SIGNATURES = ['wvpk', 'MPCK', 'MP+', 'DSD ', 'FRM8', 'FLV\x01', '\0\0\x01\xba', '\0\0\x01\xb3', '#!AMR', '\x0b\x77'];
/** MediaInfo would read 64 MB at each end of a transport stream, and needs only the start to describe it. */
const TRANSPORT_HEAD_BYTES = 4 * 1024 * 1024;
/** A length from timestamps that is this many times off the estimate spans a jump of the clock. */
const MAX_DISAGREEMENT = 8;
const WAVPACK_HEADER_BYTES = 32;
const WAVPACK_MAX_BLOCK_BYTES = 1024 * 1024;
const WAVPACK_UNKNOWN_TOTAL = 0xffffffff;

export function isRareFormat(file: FileWindow, start: number): boolean {
  return SIGNATURES.some((signature) => file.has(start, signature)) || transportPackets(file, start) !== null;
}

/** MediaInfo measures the blocks that are there, and does not hold them against the total in the first. */
function isWavPackCut(file: FileWindow, start: number, end: number): boolean {
  const isBlock = (at: number): boolean => at + WAVPACK_HEADER_BYTES <= end && file.u8(at + 9) === 4;
  const last = file.findLast('wvpk', end, WAVPACK_MAX_BLOCK_BYTES, isBlock);
  if (last < 0 || last + 8 + file.u32le(last + 4) > end) return true;
  const total = file.u32le(start + 12);
  const samples = file.u32le(last + 20);
  // A last block with no samples holds the trailer of the original file.
  return total !== WAVPACK_UNKNOWN_TOTAL && samples > 0 && file.u32le(last + 16) + samples < total;
}

function isCut(file: FileWindow, start: number, end: number, { general }: Analysis): boolean {
  if (file.has(start, 'wvpk')) return isWavPackCut(file, start, end);
  if (file.has(start, '\0\0\x01\xba')) return endsInsidePack(file);
  // MediaInfo takes a DSF file that is too long for one that is too short.
  if (file.has(start, 'DSD ')) return start + file.u64le(start + 12) > file.size;
  return general?.extra?.IsTruncated === 'Yes';
}

function describe(
  { general, video, sound }: Analysis,
  seconds: number,
  found: Findings,
): AudioMetadata | VideoMetadata {
  found.offer('title', general?.Title ?? '');
  found.offer('artist', general?.Performer ?? '');
  found.offer('albumArtist', general?.Album_Performer ?? '');
  found.offer('album', general?.Album ?? '');
  found.offer('genre', general?.Genre ?? '');
  found.offer('composer', general?.Composer ?? '');
  found.offer('year', general?.Recorded_Date ?? '');
  found.offer('disc', String(general?.Part_Position));
  found.offer('track', String(general?.Track_Position));
  if (video?.Width) return found.asVideo(seconds, video.Width, video.Height ?? 0);
  if (!sound?.SamplingRate) throw new Damage('Its headers are cut off or corrupt: they describe no sound or video.');
  return found.asAudio(seconds, sound.BitRate ?? general?.OverallBitRate ?? 0, sound.SamplingRate);
}

async function readTransport(
  file: FileWindow,
  packets: Packets,
  found: Findings,
): Promise<AudioMetadata | VideoMetadata> {
  const size = file.size - packets.start;
  const shown = Math.min(size, TRANSPORT_HEAD_BYTES);
  const analysis = await analyse(file, packets.start, packets.start + shown);
  const estimate = (((analysis.video ?? analysis.sound)?.Duration ?? analysis.general?.Duration ?? 0) * size) / shown;
  const measured = videoSeconds(file, packets);
  const agrees = measured > 0 && (!estimate || Math.max(measured / estimate, estimate / measured) < MAX_DISAGREEMENT);
  if (endsInsidePacket(file, packets)) found.markCutOff();
  return describe(analysis, agrees ? measured : estimate, found);
}

/** The formats that MediaInfo reads for us. Tags, and whether the file is whole, are checked here. */
export async function readRare(
  file: FileWindow,
  start: number,
  found: Findings,
): Promise<AudioMetadata | VideoMetadata> {
  const packets = transportPackets(file, start);
  if (packets) return readTransport(file, packets, found);

  if (file.has(start, 'DSD ')) ifIntact(() => readId3v2(file, file.u64le(start + 20), found));
  // MediaInfo is not shown the tags at the end, as it would read a cover in them.
  const end = readTrailingTags(file, start, found);
  const analysis = await analyse(file, start, end);
  const { general, video, sound } = analysis;
  if (isCut(file, start, end, analysis)) found.markCutOff();
  return describe(analysis, (video ?? sound)?.Duration ?? general?.Duration ?? 0, found);
}
