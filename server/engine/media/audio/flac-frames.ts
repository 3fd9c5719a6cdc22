import type { FileWindow } from '../file-window';

export const FRAME_SYNC = 0x7ffc;
/** Several frames of the largest size that players take, with room for junk after them. */
const LAST_FRAME_REACH = 512 * 1024;
/** The search for the last frame gives up after so many places that start like one. */
const MAX_CANDIDATES = 64;
const SHORTEST_FRAME_BYTES = 9;
const CRC8 = crcTable(0x0700);
const CRC16 = crcTable(0x8005);

export interface FlacStream {
  start: number;
  end: number;
  samples: number;
  /** Samples in each frame but the last; zero if it varies. */
  blockSize: number;
}

function crcTable(polynomial: number): Uint16Array {
  return Uint16Array.from({ length: 256 }, (_, byte) => {
    let crc = byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = crc & 0x8000 ? (crc << 1) ^ polynomial : crc << 1;
    return crc;
  });
}

/** Whether a checksum, which brings the sum of what it covers to zero, ends after `least` bytes or more. */
function hasChecksum(table: Uint16Array, bytes: Buffer, least: number): boolean {
  for (let at = 0, crc = 0; at < bytes.length; at++) {
    crc = ((crc << 8) & 0xffff) ^ (table[(crc >> 8) ^ (bytes[at] ?? 0)] ?? 0);
    if (crc === 0 && at + 1 >= least) return true;
  }
  return false;
}

/** The count of samples up to the end of the frame that starts here, or 0 if none does. */
function samplesThrough(file: FileWindow, frame: number, end: number, blockSize: number): number {
  if (frame + 8 > end || file.u16be(frame) >> 1 !== FRAME_SYNC) return 0;
  const header = file.bytes(frame, Math.min(16, end - frame));
  const byte = (at: number): number => header[at] ?? 0;
  // The number is coded like a character of UTF-8.
  const width = Math.clz32(~(byte(4) << 24));
  let number = byte(4) & (0x7f >> width);
  let at = 5;
  for (; at < 4 + width; at++) number = number * 64 + (byte(at) & 0x3f);
  const [sizeCode, rateCode] = [byte(2) >> 4, byte(2) & 15];
  let size = sizeCode === 1 ? 192 : sizeCode < 6 ? 144 << sizeCode : 1 << sizeCode;
  if (sizeCode === 6) size = byte(at++) + 1;
  else if (sizeCode === 7) size = byte(at++) * 256 + byte(at++) + 1;
  at += rateCode === 12 ? 1 : rateCode === 13 || rateCode === 14 ? 2 : 0;
  if (sizeCode === 0 || !hasChecksum(CRC8, header.subarray(0, at + 1), at + 1)) return 0;
  // Old encoders numbered by samples without saying so.
  return (byte(1) & 1 || blockSize === 0 ? number : number * blockSize) + size;
}

/** FLAC states its length in samples alone, so it is whole if it has all of the frame that holds the last one. */
export function hasLastFrame(file: FileWindow, { start, end, samples, blockSize }: FlacStream): boolean {
  const isLast = (at: number): boolean => {
    const through = samplesThrough(file, at, end, blockSize);
    // Noise passes for a frame's header now and then, but not for one with this very number.
    if (through < samples || through >= samples + Math.max(1, blockSize)) return false;
    return hasChecksum(CRC16, file.bytes(at, end - at), SHORTEST_FRAME_BYTES);
  };
  let tries = 0;
  const isCandidate = (at: number): boolean => at + 2 <= end && file.u16be(at) >> 1 === FRAME_SYNC;
  const stop = file.findLast('\xff', end, Math.min(LAST_FRAME_REACH, end - start), (at) => {
    return isCandidate(at) && (++tries > MAX_CANDIDATES || isLast(at));
  });
  return stop >= 0 && tries <= MAX_CANDIDATES;
}
