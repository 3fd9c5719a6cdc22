import { decodeDocument, withoutSplitCharacter } from '@/server/text/decode';
import type { ByteSource, Damaged } from '../media/types';
import { EntryList } from './entry-list';
import { parseM3u, parsePls } from './line-formats';
import type { ParsedPlaylist, ReadPlaylistOptions } from './types';
import { parseXmlPlaylist } from './xml-formats';

const MAX_PLAYLIST_MB = 32;
export const MAX_PLAYLIST_BYTES = MAX_PLAYLIST_MB * 1024 * 1024;
const CHUNK_BYTES = 256 * 1024;
const SAMPLE_BYTES = 4096;
/** Players have left a NUL at the end of a title or a path. More than a few mean that the file is not text. */
const STRAY_NUL_SHARE = 0.05;
const XML_EXTENSIONS = ['wpl', 'zpl', 'asx', 'wax', 'wvx', 'xspf', 'rmp', 'b4s'];
// eslint-disable-next-line no-control-regex -- control characters are what it looks for
const BINARY = /[\x01-\x08\x0e-\x19\uffff]|^.{0,2}[ÿ\ufffd]{16}/;

function damaged(reason: string): Damaged {
  return { kind: 'damaged', reason };
}

/** Some writers end a file with NULs or with the end-of-file mark of DOS. */
function withoutPadding(text: string): string {
  let end = text.length;
  while (end > 0 && (text.charCodeAt(end - 1) === 0 || text.charCodeAt(end - 1) === 0x1a)) end--;
  return text.slice(0, end);
}

function isText(head: Buffer, fallbackEncoding: string): boolean {
  if (head.length > 0 && (head.every((byte) => byte === 0) || head.every((byte) => byte === 0xff))) return false;
  const sample = head.subarray(0, SAMPLE_BYTES);
  const text = withoutPadding(decodeDocument(sample, fallbackEncoding));
  return !BINARY.test(text) && text.split('\0').length - 1 <= Math.max(1, text.length * STRAY_NUL_SHARE);
}

/** In chunks, so that a stop request is heard between them on a slow medium. */
function readRest(source: ByteSource, head: Buffer): Buffer {
  if (head.length < CHUNK_BYTES) return head;
  const bytes = Buffer.allocUnsafe(Math.min(source.size, MAX_PLAYLIST_BYTES));
  let length = head.copy(bytes);
  while (length < bytes.length) {
    const copied = source.read(length, Math.min(CHUNK_BYTES, bytes.length - length)).copy(bytes, length);
    if (copied === 0) break;
    length += copied;
  }
  return bytes.subarray(0, length);
}

/** The content picks the format, since players save one under another's name. Returns what is wrong, if anything. */
function parse(text: string, extension: string, isCut: boolean, list: EntryList): string | null {
  const start = text.trimStart().slice(0, SAMPLE_BYTES).replaceAll('\0', '');
  if (start === '') return null;
  const expectsXml = XML_EXTENSIONS.includes(extension);
  if (
    expectsXml
      ? start.startsWith('<')
      : /^<(\?|!|(html|head|body|smil|asx|playlist|winampxml|package)[\s>])/i.test(start)
  ) {
    return parseXmlPlaylist(text.replace(/\0+/g, ''), list)
      ? null
      : 'It holds a web page or other markup, not a playlist.';
  }
  const lines = isCut ? text.slice(0, Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r'), 0)) : text;
  if (/^[ \t]*(\[(playlist|reference)\][ \t]*$|file\d+[ \t]*=)/im.test(start)) parsePls(lines, list);
  else if ((expectsXml || extension === 'pls') && !/^#EXTM3U/i.test(start)) {
    return `It holds text that is not in the ${extension.toUpperCase()} format.`;
  } else parseM3u(lines, list);
  return null;
}

function read(source: ByteSource, options: ReadPlaylistOptions): ParsedPlaylist | Damaged {
  const head = source.size === 0 ? Buffer.alloc(0) : source.read(0, Math.min(source.size, CHUNK_BYTES));
  if (!isText(head, options.fallbackEncoding)) return damaged('It holds binary data, not the text of a playlist.');
  const isCut = source.size > MAX_PLAYLIST_BYTES;
  const bytes = readRest(source, head);
  const text = withoutPadding(decodeDocument(isCut ? withoutSplitCharacter(bytes) : bytes, options.fallbackEncoding));
  const list = new EntryList(options.maxEntries);
  const fault = parse(text, options.extension, isCut, list);
  if (fault !== null) return damaged(fault);

  const playlist: ParsedPlaylist = { kind: 'playlist', name: list.name, entries: list.entries, cut: null };
  if (list.overflowed) {
    playlist.cutBy = 'limits.maxPlaylistEntries';
    playlist.cut = `Only the first ${options.maxEntries.toLocaleString('en-US')} entries were read (${playlist.cutBy}).`;
  } else if (isCut) playlist.cut = `Only the first ${MAX_PLAYLIST_MB} MB were read, which is the limit for a playlist.`;
  else if (list.isUnfinished) playlist.cut = 'It is cut off: the file ends before the playlist does.';
  return playlist;
}

/** Bad content gives a `Damaged` result. It rejects only with what `source.read` throws. */
export function readPlaylist(source: ByteSource, options: ReadPlaylistOptions): Promise<ParsedPlaylist | Damaged> {
  return new Promise((resolve) => resolve(read(source, options)));
}
