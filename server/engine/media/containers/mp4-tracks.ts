import { AAC_SAMPLE_RATES } from '../audio/mpeg-frames';
import type { FileWindow } from '../file-window';
import { boxAt, child, type Box } from '../structure/boxes';

export interface Mp4Track {
  box: Box;
  id: number;
  /** Degrees clockwise. */
  rotation: number;
  /** `soun`, `vide`, or one that does not matter here. */
  handler: string;
  timescale: number;
  /** In units of the timescale. */
  duration: number;
  sampleTable: Box;
  /** The first sample description, which names the codec. */
  entry: Box;
}

const AAC_OBJECT_TYPES = [0x40, 0x66, 0x67, 0x68];
const SBR = 5;
const PARAMETRIC_STEREO = 29;
const SBR_SYNC_WORD = 0x2b7;

/** The movie's header and a track's lay these out alike. A duration of all ones means that it is not known. */
export function readTiming(file: FileWindow, header: Box): { timescale: number; duration: number } {
  const isLong = file.u8(header.body) === 1;
  const at = header.body + (isLong ? 20 : 12);
  const duration = isLong ? file.u64be(at + 4) : file.u32be(at + 4);
  return { timescale: file.u32be(at), duration: file.u32be(at + 4) === 0xffffffff ? 0 : duration };
}

/** The angle of a display matrix, in degrees clockwise. */
export function matrixAngle(file: FileWindow, matrix: number): number {
  return (Math.atan2(file.u32be(matrix + 4) | 0, file.u32be(matrix) | 0) * 180) / Math.PI;
}

export function readTrack(file: FileWindow, box: Box): Mp4Track | null {
  const header = child(file, box, 'tkhd');
  const media = child(file, box, 'mdia');
  const timing = child(file, media, 'mdhd');
  const handler = child(file, media, 'hdlr');
  const sampleTable = child(file, child(file, media, 'minf'), 'stbl');
  const descriptions = child(file, sampleTable, 'stsd');
  const entry = descriptions && boxAt(file, descriptions.body + 8, descriptions.end);
  if (!header || !timing || !handler || !sampleTable || !entry) return null;
  const isLong = file.u8(header.body) === 1;
  const id = file.u32be(header.body + (isLong ? 20 : 12));
  const rotation = matrixAngle(file, header.body + (isLong ? 52 : 40));
  const { timescale, duration } = readTiming(file, timing);
  return { box, id, rotation, handler: file.id(handler.body + 8), timescale, duration, sampleTable, entry };
}

/** The rate that comes out of an AAC decoder: in HE-AAC, twice that of the core. Zero if it is not in the table. */
function aacSampleRate(file: FileWindow, config: number, length: number): number {
  const head = file.uint(config, Math.min(length, 5)) * 256 ** Math.max(0, 5 - length);
  const bits = (from: number, count: number): number => Math.floor(head / 2 ** (40 - from - count)) % 2 ** count;
  const objectType = bits(0, 5);
  if (objectType === 31) return 0;
  if (objectType === SBR || objectType === PARAMETRIC_STEREO) return AAC_SAMPLE_RATES[bits(13, 4)] ?? 0;
  const hasExtension = bits(16, 11) === SBR_SYNC_WORD && bits(27, 5) === SBR && bits(32, 1) === 1;
  return AAC_SAMPLE_RATES[hasExtension ? bits(33, 4) : bits(5, 4)] ?? 0;
}

/** Where a descriptor's content starts: after its tag and a length of one to four bytes. */
function descriptorBody(file: FileWindow, start: number): number {
  let at = start + 1;
  while (at < start + 4 && file.u8(at) & 0x80) at++;
  return at + 1;
}

function readDecoderConfig(file: FileWindow, esds: Box): { sampleRate: number; bitrate: number } | null {
  let at = descriptorBody(file, esds.body + 4) + 2;
  const flags = file.u8(at++);
  if (flags & 0x80) at += 2;
  if (flags & 0x40) at += 1 + file.u8(at);
  if (flags & 0x20) at += 2;
  if (at + 15 > esds.end || file.u8(at) !== 4) return null;
  const decoder = descriptorBody(file, at);
  const bitrate = file.u32be(decoder + 9);
  const isAac = AAC_OBJECT_TYPES.includes(file.u8(decoder)) && decoder + 17 <= esds.end && file.u8(decoder + 13) === 5;
  if (!isAac) return { sampleRate: 0, bitrate };
  const config = descriptorBody(file, decoder + 13);
  const isLong = config - decoder > 15 && (file.u8(config - 2) & 0x7f) > 0;
  return { sampleRate: aacSampleRate(file, config, isLong ? 128 : file.u8(config - 1)), bitrate };
}

/** The bitrate is zero unless the track states it. */
export function soundFormat(file: FileWindow, { entry, timescale }: Mp4Track): { sampleRate: number; bitrate: number } {
  const version = file.u16be(entry.body + 8);
  const fieldBytes = version === 2 ? 64 : version === 1 ? 44 : 28;
  let sampleRate = version === 2 ? file.bytes(entry.body + 32, 8).readDoubleBE(0) : file.u16be(entry.body + 24);
  const esds = child(file, entry, 'esds', fieldBytes) ?? child(file, child(file, entry, 'wave', fieldBytes), 'esds');
  const config = esds && readDecoderConfig(file, esds);
  // The entry has 16 bits for the rate, too few for high-resolution audio.
  const alac = entry.type === 'alac' ? child(file, entry, 'alac', fieldBytes) : null;
  if (alac) sampleRate = file.u32be(alac.body + 24);
  else if (entry.type === 'fLaC' || sampleRate === timescale % 65536) sampleRate = timescale;
  return { sampleRate: Math.max(sampleRate, config?.sampleRate ?? 0) || timescale, bitrate: config?.bitrate ?? 0 };
}

/** Common Encryption, FairPlay and Audible put a name of their own in the place of the codec's. */
export function isProtected({ entry }: Mp4Track): boolean {
  return ['enca', 'encv', 'drms', 'drmi', 'drac', 'aavd'].includes(entry.type);
}

/** A video track that only holds a cover, or the pictures of an audiobook's chapters. */
export function isArtwork(file: FileWindow, video: Mp4Track, sound: Mp4Track, isFragmented: boolean): boolean {
  const sizes = child(file, video.sampleTable, 'stsz');
  if (!isFragmented && sizes && file.u32be(sizes.body + 8) <= 1) return true;
  const chapters = child(file, child(file, sound.box, 'tref'), 'chap');
  for (let at = chapters?.body ?? 0; chapters && at + 4 <= chapters.end; at += 4) {
    if (file.u32be(at) === video.id) return true;
  }
  return false;
}
