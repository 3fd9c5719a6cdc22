// MPEG transport and program streams have no header that states their length, and MediaInfo's estimate can be off.
import type { FileWindow } from '../file-window';

const PACKET_BYTES = 188;
const SYNC = 0x47;
const TICKS_PER_SECOND = 90_000;
const TICKS_WRAP = 2 ** 33;
/** Packets looked at from each end: several frames at the highest bitrate of Blu-ray. */
const SAMPLED_PACKETS = 8192;
const PACKETS_A_READ = 256;
/** Frames are stored out of order by no more than this. */
const SAMPLED_FRAMES = 16;
const LAST_PACK_REACH = 256 * 1024;

/** Where a transport stream's packets lie. Camcorders and Blu-ray put four bytes in front of each. */
export interface Packets {
  start: number;
  prefix: number;
}

export function transportPackets(file: FileWindow, start: number): Packets | null {
  const prefix = [0, 4].find(
    (extra) =>
      [0, 1, 2, 3].every((index) => file.has(start + extra + index * (PACKET_BYTES + extra), 'G')) &&
      !file.has(start + extra, 'GGGG'),
  );
  return prefix === undefined ? null : { start, prefix };
}

/** The stream's id and the time of the video frame that starts in this packet, if one does. */
function frameTime(packet: Buffer): { pid: number; ticks: number } | null {
  if (packet[0] !== SYNC || !(packet.readUInt8(1) & 0x40)) return null;
  const at = packet.readUInt8(3) & 0x20 ? 5 + packet.readUInt8(4) : 4;
  if (at + 14 > PACKET_BYTES || packet.readUInt32BE(at) >>> 4 !== 0x1e || packet.readUInt8(at + 7) < 0x80) return null;
  const high = (packet.readUInt8(at + 9) >> 1) & 7;
  const ticks = high * 2 ** 30 + (packet.readUInt16BE(at + 10) >> 1) * 2 ** 15 + (packet.readUInt16BE(at + 12) >> 1);
  return { pid: packet.readUInt16BE(1) & 0x1fff, ticks };
}

/** From the first frame's time to the end of the last. NaN if either end has no frame. */
export function videoSeconds(file: FileWindow, { start, prefix }: Packets): number {
  const stride = PACKET_BYTES + prefix;
  const count = Math.floor((file.size - start) / stride);
  let first: { pid: number; ticks: number } | undefined;
  const sample = (from: number, step: 1 | -1): number[] => {
    const times: number[] = [];
    for (let seen = 0; seen < Math.min(count, SAMPLED_PACKETS) && times.length < SAMPLED_FRAMES; seen++) {
      const index = from + seen * step;
      const block = start + (index - (index % PACKETS_A_READ)) * stride;
      file.readAhead(block, Math.min(PACKETS_A_READ * stride, file.size - block), PACKETS_A_READ * stride);
      const frame = frameTime(file.bytes(start + index * stride + prefix, PACKET_BYTES));
      if (!frame || frame.pid !== (first ??= frame).pid) continue;
      // The clock wraps, and a frame may be shown a little before the first one that is stored.
      times.push((frame.ticks - first.ticks + TICKS_WRAP + TICKS_PER_SECOND) % TICKS_WRAP);
    }
    return times.sort((a, b) => a - b);
  };
  const [earliest = NaN] = sample(0, 1);
  const [latest = NaN, previous = latest] = sample(count - 1, -1).reverse();
  return (latest - earliest + (latest - previous)) / TICKS_PER_SECOND;
}

export function endsInsidePacket(file: FileWindow, { start, prefix }: Packets): boolean {
  const left = (file.size - start) % (PACKET_BYTES + prefix);
  return left > 0 && (left <= prefix || file.u8(file.size - left + prefix) === SYNC);
}

/** Whether a program stream's last packet states more bytes than follow. */
export function endsInsidePack(file: FileWindow): boolean {
  let at = file.findLast('\0\0\x01\xba', file.size, LAST_PACK_REACH, () => true);
  if (at < 0) return false;
  if (at + 14 > file.size) return at + 12 > file.size;
  const isMpeg2 = file.u8(at + 4) >> 6 === 1;
  at += isMpeg2 ? 14 + (file.u8(at + 13) & 7) : 12;
  while (at + 6 <= file.size && file.has(at, '\0\0\x01') && file.u8(at + 3) > 0xba) at += 6 + file.u16be(at + 4);
  return at > file.size;
}
