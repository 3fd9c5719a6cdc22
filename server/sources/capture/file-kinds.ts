// Unpacks a gzipped log, and tells a file that is no log at all from a log with a serial line's garbage in it.
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { Refusal } from '../../refusal';
import { errorCode } from '../../system-error';
import { CHUNK_BYTES } from './limits';

const UNPACK = 'Unpack it first.';
const TEXT = 'Save the log as plain text.';
const GZIP = '\x1f\x8b';

/** A tar archive's mark lies furthest in. */
export const SIGNATURE_BYTES = 265;

/* eslint-disable no-control-regex -- these match binary files */
/** What people send by mistake, by its first bytes. Most of these hold some of a log's lines as they are. */
const SIGNATURES: readonly [start: RegExp, what: string][] = [
  [/^\x1f\x8b/, `is a gzip archive. ${UNPACK}`],
  [/^PK\x03\x04/, `is a zip archive or an office document. ${UNPACK}`],
  [/^7z\xbc\xaf/, `is a 7-Zip archive. ${UNPACK}`],
  [/^\xfd7zXZ/, `is an xz archive. ${UNPACK}`],
  [/^(\]\0\0.\0|LZIP\x01)/s, `is an LZMA archive. ${UNPACK}`],
  [/^(\x28\xb5\x2f\xfd|[P-_]\*M\x18)/, `is a Zstandard archive. ${UNPACK}`],
  [/^BZh\d(1AY|\x17rE)/, `is a bzip2 archive. ${UNPACK}`],
  [/^(\x04"M|\x02!L)\x18/, `is an LZ4 archive. ${UNPACK}`],
  [/^\x89LZO/, `is an lzop archive. ${UNPACK}`],
  [/^\x1f\x9d/, `is a Unix compress archive. ${UNPACK}`],
  [/^Rar!\x1a/, `is a RAR archive. ${UNPACK}`],
  [/^MSCF\0/, `is a cabinet archive. ${UNPACK}`],
  [/^[^]{257}ustar(\0| {2}\0)/, `is a tar archive. ${UNPACK}`],
  [/^DLT\x02/, 'is DLT version 2, and only version 1 is read. Export it as text from DLT Viewer.'],
  [
    /^((\xd4\xc3|M<)\xb2\xa1|\xa1\xb2(\xc3\xd4|<M)|\n\r\r\n.{4}(M<\+\x1a|\x1a\+<M))/s,
    'is a network capture (pcap). Import it into DLT Viewer, and save it as a .dlt file.',
  ],
  [/^(MDF {5}|UnFinMF |LOGG.\0)/s, "is a bus logger's file (MDF or BLF). Export its DLT messages as a .dlt file."],
  [/^LPKSHHRH/, 'is a systemd journal. Print it with "journalctl --file FILE -o json".'],
  [/^SQLite format 3\0/, "is a SQLite database, not a log. A unit's database names the folders of a log that is open."],
  [/^(\x7fELF|MZ[\x90x]\0)/, 'is a program or a core dump, not a log.'],
  [/^(\x89PNG|\xff\xd8\xff|GIF8[79]a)/, `is a picture. ${TEXT}`],
  [/^\xd0\xcf\x11\xe0/, `is an office document. ${TEXT}`],
  [/^%PDF-/, `is a PDF document. ${TEXT}`],
  [/^\{\\rtf/, `is an RTF document. ${TEXT}`],
];
/** Control characters that no terminal sends, as the records of a binary format have around their text. */
const FRAMING = /[\x01-\x06\x10\x12\x14-\x19\x1c\x1d]/;
/* eslint-enable no-control-regex */

/** Random bytes give one in eight. */
const BINARY_SHARE = 0.05;

/** Ends a sentence that begins with the file's name. `head` holds one byte in each character. */
export function describeSignature(head: string): string | undefined {
  return SIGNATURES.find(([signature]) => signature.test(head))?.[1];
}

/** Bytes that no text holds. NULs are not among them, since UTF-16 is full of those. */
export function countControlBytes(bytes: Buffer): number {
  let count = 0;
  for (const byte of bytes) if (byte > 0 && byte < 0x20 && (byte < 7 || byte > 13) && byte !== 0x1b) count += 1;
  return count;
}

export function looksBinary(controlBytes: number, bytes: number): boolean {
  return controlBytes > bytes * BINARY_SHARE;
}

export function isFramed(line: string): boolean {
  return FRAMING.test(line);
}

export function isGzip(head: Buffer): boolean {
  return head.toString('latin1', 0, GZIP.length) === GZIP;
}

/** A file's bytes, unpacked if they are gzipped. A packed file that is cut or damaged is a Refusal. */
export async function* unpacked(chunks: AsyncIterable<Buffer>, name: string): AsyncGenerator<Buffer, void> {
  const source = chunks[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  for (let next; head.length < GZIP.length && !(next = await source.next()).done;) {
    head = Buffer.concat([head, next.value]);
  }
  async function* all(): AsyncGenerator<Buffer, void> {
    try {
      if (head.length > 0) yield head;
      yield* { [Symbol.asyncIterator]: () => source };
    } finally {
      await source.return?.();
    }
  }
  if (!isGzip(head)) return yield* all();
  try {
    // An error on either side ends the reading of the last stream.
    yield* pipeline(all, createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined) as AsyncIterable<Buffer>;
  } catch (error) {
    if (!errorCode(error)?.startsWith('Z_')) throw error;
    const fault = errorCode(error) === 'Z_BUF_ERROR' ? 'cut short' : 'damaged';
    throw new Refusal('bad-file', `"${name}" is a gzip archive that is ${fault}. Copy it again.`);
  }
}
