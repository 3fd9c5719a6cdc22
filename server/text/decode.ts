import { isAscii, isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';

let loadedIconv: typeof Iconv | undefined;

/** Loaded at the first text that needs a table, which most syncs never meet. */
function iconv(): typeof Iconv {
  return (loadedIconv ??= createRequire(import.meta.filename)('iconv-lite') as typeof Iconv);
}

const UTF8 = /^utf-?8$/i;
const WIDE = /^(utf-?(16|32)|ucs-?[24])/i;
const WESTERN = /^(windows-?1252|cp1252)$/i;
const NOT_CHARACTER_SETS = /^(base64|hex|binary|utf-?7.*)$/i;
/** How a character of UTF-8 that is not ASCII starts, seen as Latin-1. */
const MULTIBYTE = /[\xc2-\xf4][\x80-\xbf]/;
const LINE_BLOCK_BYTES = 64 * 1024;
const XML_DECLARATION = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']/i;

/** UTF-32 comes first, as its little-endian mark starts with that of UTF-16. */
const BYTE_ORDER_MARKS: readonly (readonly [encoding: string, mark: readonly number[]])[] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function isKnownEncoding(name: string): boolean {
  return WESTERN.test(name) || UTF8.test(name) || (!NOT_CHARACTER_SETS.test(name) && iconv().encodingExists(name));
}

/** Bytes that the encoding lacks become U+FFFD. Throws if the encoding is not known. */
export function decodeText(bytes: Uint8Array, encoding: string): string {
  const buffer = asBuffer(bytes);
  if (encoding === 'utf-16le') return buffer.toString('utf16le');
  if (encoding === 'utf-16be')
    return Buffer.from(buffer.subarray(0, buffer.length & ~1))
      .swap16()
      .toString('utf16le');
  if (UTF8.test(encoding)) return buffer.toString('utf8');
  if (isAscii(buffer) && !WIDE.test(encoding)) return buffer.toString('latin1');
  if (WESTERN.test(encoding)) {
    const text = buffer.toString('latin1');
    if (!/[\u0080-\u009f]/.test(text)) return text;
  }
  // Not TextDecoder: Node 20 reads windows-1252 as Latin-1, and loses the euro sign and curly quotes.
  return iconv().decode(buffer, encoding, { stripBOM: false });
}

/** Without a UTF-8 character that a cut has left unfinished. */
export function withoutSplitCharacter(bytes: Buffer): Buffer {
  let lead = bytes.length - 1;
  while (lead > bytes.length - 4 && ((bytes[lead] ?? 0) & 0xc0) === 0x80) lead--;
  const length = Math.clz32(~((bytes[lead] ?? 0) << 24));
  return length > bytes.length - lead ? bytes.subarray(0, lead) : bytes;
}

/**
 * Text that names no encoding: UTF-8 if the bytes are strictly that, else the fallback.
 * Text that `mayBeCut` may end in half a character, if it has other characters that show it to be UTF-8.
 */
export function decodeUnmarked(
  bytes: Buffer,
  fallbackEncoding: string,
  mayBeCut = false,
): { text: string; isFallback: boolean } {
  if (isUtf8(bytes)) return { text: bytes.toString(), isFallback: false };
  const whole = mayBeCut ? withoutSplitCharacter(bytes) : bytes;
  if (isUtf8(whole) && !isAscii(whole)) return { text: whole.toString(), isFallback: false };
  return { text: decodeText(bytes, fallbackEncoding), isFallback: true };
}

/** Paths and markup are rich in ASCII, which UTF-16 and UTF-32 write with zero bytes at fixed places. */
function unmarkedWideEncoding(buffer: Buffer): string | null {
  const units = Math.min(buffer.length, 2048) >> 1;
  let little = 0;
  let big = 0;
  let empty = 0;
  for (let at = 0; at < units * 2; at += 2) {
    if (buffer[at] === 0 && buffer[at + 1] === 0) empty++;
    else if (buffer[at + 1] === 0) little++;
    else if (buffer[at] === 0) big++;
  }
  const ascii = Math.max(little, big);
  if (ascii < 2 || ascii < (units - empty) / 8 || Math.min(little, big) > ascii / 2) return null;
  const first = buffer.readUInt32LE(0);
  const isUtf32 = empty > 0 && (first >>> 16 === 0 || (first & 0xffff) === 0);
  return `utf-${isUtf32 ? 32 : 16}${little > big ? 'le' : 'be'}`;
}

function declaredEncoding(buffer: Buffer): string | null {
  const name = XML_DECLARATION.exec(buffer.toString('latin1', 0, 256))?.[1];
  // A declaration that can be read as ASCII is not in UTF-16, whatever it says; UTF-8 is checked by the caller.
  if (name === undefined || WIDE.test(name) || UTF8.test(name) || /ascii/i.test(name)) return null;
  if (/^(iso-8859-1|latin1)$/i.test(name)) return 'windows-1252';
  return isKnownEncoding(name) ? name : null;
}

/** UTF-16 or UTF-32, if the start of a file shows either, by its mark or without one. */
export function wideEncodingOf(head: Buffer): string | null {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, at) => head[at] === byte))?.[0];
  return marked === 'utf-8' ? null : (marked ?? unmarkedWideEncoding(head));
}

/** Two programs may have written one file, each in its own encoding, so each line is judged alone. */
function decodeLines(buffer: Buffer, fallbackEncoding: string): string {
  if (isUtf8(buffer)) return buffer.toString();
  const blocks: string[] = [];
  for (let start = 0, end; start < buffer.length; start = end) {
    end = Math.min(start + LINE_BLOCK_BYTES, buffer.length);
    while (end < buffer.length && buffer[end] !== 0x0a && buffer[end] !== 0x0d) end++;
    const block = buffer.toString('latin1', start, end);
    const decodeLine = (line: string): string => decodeUnmarked(Buffer.from(line, 'latin1'), fallbackEncoding).text;
    blocks.push(MULTIBYTE.test(block) ? block.replace(/[^\r\n]+/g, decodeLine) : decodeLine(block));
  }
  return blocks.join('');
}

/** A whole text file: by its byte-order mark, as unmarked UTF-16, by its XML declaration, or else line by line. */
export function decodeDocument(bytes: Uint8Array, fallbackEncoding: string): string {
  const buffer = asBuffer(bytes);
  for (const [encoding, mark] of BYTE_ORDER_MARKS) {
    if (mark.every((byte, at) => buffer[at] === byte)) return decodeText(buffer.subarray(mark.length), encoding);
  }
  const encoding = unmarkedWideEncoding(buffer) ?? declaredEncoding(buffer);
  return encoding ? decodeText(buffer, encoding) : decodeLines(buffer, fallbackEncoding);
}
