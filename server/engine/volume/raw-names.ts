import { isUtf8 } from 'node:buffer';
import { decodeText } from '../../text/decode';

/**
 * A name as the medium spells it. One that is not UTF-8 has each byte from 0x80 up as a lone surrogate, which no
 * valid name contains, so it stays a string that can be joined, compared and posted between threads.
 */
export type RawName = string;

/** Raw names joined by `/`, from the store's root. A folder's starts and ends with `/`. */
export type RawPath = string;

const ESCAPE = 0xdc00;
const ESCAPED = /[\udc80-\udcff]/u;

export function rawName(bytes: Buffer): RawName {
  if (isUtf8(bytes)) return bytes.toString();
  return String.fromCharCode(...Array.from(bytes, (byte) => (byte < 0x80 ? byte : ESCAPE + byte)));
}

/** The bytes of a name or path that is not UTF-8; null for any other. */
export function escapedBytes(raw: RawName): Buffer | null {
  if (raw.isWellFormed()) return null;
  return Buffer.concat(
    Array.from(raw, (char) => (ESCAPED.test(char) ? Buffer.of(char.charCodeAt(0) - ESCAPE) : Buffer.from(char))),
  );
}

/** From a row's text and `rawname` columns. */
export function storedName(text: string, bytes: Buffer | null): RawName {
  return bytes ? rawName(bytes) : text;
}

export function nameText(raw: RawName, fallbackEncoding: string): string {
  const bytes = escapedBytes(raw);
  return bytes ? decodeText(bytes, fallbackEncoding) : raw;
}

export function pathText(raw: RawPath, fallbackEncoding: string): string {
  if (raw.isWellFormed()) return raw;
  return raw.replace(/[^/]+/g, (name) => nameText(name, fallbackEncoding));
}
