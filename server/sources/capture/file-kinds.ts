// Tells a file that is no log at all from a log with a serial line's garbage in it.

const UNPACK = 'Unpack it first.';
const TEXT = 'Save the log as plain text.';

/** What people send by mistake, by its first bytes. */
const SIGNATURES: readonly [start: string, what: string][] = [
  ['\x1f\x8b', `is a gzip archive. ${UNPACK}`],
  ['PK\x03\x04', `is a zip archive or an office document. ${UNPACK}`],
  ['7z\xbc\xaf', `is a 7-Zip archive. ${UNPACK}`],
  ['\xfd7zXZ', `is an xz archive. ${UNPACK}`],
  ['\x28\xb5\x2f\xfd', `is a Zstandard archive. ${UNPACK}`],
  ['SQLite format 3\0', "is a SQLite database, not a log. A unit's database names the folders of a log that is open."],
  ['\x7fELF', 'is a program, not a log.'],
  ['%PDF-', `is a PDF document. ${TEXT}`],
  ['{\\rtf', `is an RTF document. ${TEXT}`],
];

/** Random bytes give one in eight. */
const BINARY_SHARE = 0.05;

/** Ends a sentence that begins with the file's name. */
export function describeSignature(head: Buffer): string | undefined {
  const start = head.toString('latin1', 0, 16);
  return SIGNATURES.find(([signature]) => start.startsWith(signature))?.[1];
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
