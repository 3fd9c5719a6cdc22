// The arguments of a verbose DLT message. Here and in dlt-reader.ts, bytes are a string with one in each character.

const TYPE = { bool: 0x10, signed: 0x20, unsigned: 0x40, float: 0x80, string: 0x200, raw: 0x400, named: 0x800 };
/** Arrays, fixed-point numbers, trace marks and structs. */
const NOT_READ = 0x100 | 0x1000 | 0x2000 | 0x4000;

export interface Arguments {
  /** The texts and whole numbers, with a space between each two. */
  text: string;
  /** The bytes from the first argument that could not be read. */
  rest: string;
  /** Whether they fill the payload exactly, each text ending in its NUL. Null where a type that is not read hides that. */
  fit: boolean | null;
}

export function unsignedAt(bytes: string, at: number, size: number, bigEndian: boolean): number {
  let value = 0;
  for (let index = 0; index < size; index += 1) {
    value = value * 256 + bytes.charCodeAt(bigEndian ? at + index : at + size - 1 - index);
  }
  return value;
}

export function readArguments(payload: string, count: number, bigEndian: boolean): Arguments {
  const words: string[] = [];
  let at = 0;
  let terminated = true;
  const take = (size: number): string => payload.slice(at, (at += size));
  const number = (size: number): number => unsignedAt(take(size), 0, size, bigEndian) || 0;
  const upTo = (stop: number, fit: boolean | null): Arguments => {
    return { text: decodeUtf8(words.join(' ')).trim(), rest: payload.slice(stop), fit };
  };

  for (let index = 0; index < count; index += 1) {
    const start = at;
    const type = number(4);
    const nameLength = (): number => (type & TYPE.named ? number(2) : 0);
    let word: string | null = null;
    if (type & NOT_READ) return upTo(start, null);
    if (type & (TYPE.string | TYPE.raw)) {
      const length = number(2);
      take(nameLength());
      const value = take(length);
      if (type & TYPE.string) {
        word = withoutPadding(value);
        if (word.includes('\0')) return upTo(start, false);
        terminated &&= value === '' || word !== value;
      }
    } else if (type & TYPE.bool) {
      take(nameLength() + 1);
    } else if (type & (TYPE.signed | TYPE.unsigned | TYPE.float) && (type & 15) >= 1 && (type & 15) <= 5) {
      const [name, unit] = [nameLength(), nameLength()];
      const label = withoutPadding(take(name));
      take(unit);
      const value = take(1 << ((type & 15) - 1));
      if (!(type & TYPE.float)) word = `${label} ${integerOf(value, bigEndian, (type & TYPE.signed) > 0)}`.trim();
    } else return upTo(start, false);
    if (at > payload.length) return upTo(start, false);
    if (word !== null) words.push(word);
  }
  return upTo(at, terminated && at === payload.length);
}

export function withoutPadding(bytes: string): string {
  let end = bytes.length;
  while (bytes[end - 1] === '\0') end -= 1;
  return bytes.slice(0, end);
}

function integerOf(bytes: string, bigEndian: boolean, signed: boolean): bigint {
  const digits = Array.from(bytes, (byte) => BigInt(byte.charCodeAt(0)));
  const value = (bigEndian ? digits : digits.reverse()).reduce((sum, digit) => sum * BigInt(256) + digit, BigInt(0));
  return signed ? BigInt.asIntN(bytes.length * 8, value) : value;
}

function decodeUtf8(bytes: string): string {
  if (!/[\x80-\xff]/.test(bytes)) return bytes;
  return new TextDecoder().decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
}
