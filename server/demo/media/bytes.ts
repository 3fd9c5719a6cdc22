export type Part = Buffer | string | readonly number[];

/** Joins parts; a string stands for its Latin-1 bytes. */
export function bytes(...parts: Part[]): Buffer {
  return Buffer.concat(
    parts.map((part) => {
      if (typeof part === 'string') return Buffer.from(part, 'latin1');
      return Buffer.isBuffer(part) ? part : Buffer.from(part);
    }),
  );
}

/** Unsigned big-endian integers of `width` bytes each. */
export function be(width: number, ...values: number[]): Buffer {
  const buffer = Buffer.alloc(width * values.length);
  const used = Math.min(width, 6);
  values.forEach((value, index) => buffer.writeUIntBE(value, (index + 1) * width - used, used));
  return buffer;
}

/** Unsigned little-endian integers of `width` bytes each. */
export function le(width: number, ...values: number[]): Buffer {
  const buffer = Buffer.alloc(width * values.length);
  values.forEach((value, index) => buffer.writeUIntLE(value, index * width, Math.min(width, 6)));
  return buffer;
}

export function zeros(length: number): Buffer {
  return Buffer.alloc(length);
}

export function repeat(unit: Buffer, count: number): Buffer {
  return Buffer.alloc(unit.length * count, unit);
}

/** Packs fields from the lowest bit up, as Vorbis and WebP do. */
export function packBits(...fields: (readonly [width: number, value: number])[]): Buffer {
  let packed = 0n;
  let length = 0;
  for (const [width, value] of fields) {
    packed |= BigInt(value) << BigInt(length);
    length += width;
  }
  return Buffer.from(packed.toString(16).padStart(Math.ceil(length / 8) * 2, '0'), 'hex').reverse();
}

/** A CRC taken from the highest bit down and starting at zero, as FLAC and Ogg use. */
export function crcOf(width: 8 | 16 | 32, polynomial: number): (data: Buffer) => number {
  const table = Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte << 24;
    for (let bit = 0; bit < 8; bit++) crc = crc < 0 ? (crc << 1) ^ (polynomial << (32 - width)) : crc << 1;
    return crc;
  });
  return (data) => {
    let crc = 0;
    for (let at = 0; at < data.length; at++) crc = (crc << 8) ^ (table[(crc >>> 24) ^ (data[at] ?? 0)] ?? 0);
    return crc >>> (32 - width);
  };
}
