// The headers of a DLT version 1 message, and how a capture is known by them.
import { unsignedAt, withoutPadding } from './arguments';

/** In a `file` each message has a storage header. On the `wire`, from a daemon, it has a serial header or none. */
export type Framing = 'file' | 'wire';

export const STORAGE_MARK = 'DLT\x01';
export const SERIAL_MARK = 'DLS\x01';
export const STORAGE_BYTES = 16;
/** Enough of a capture's start, or from any mark in it, to tell its framing. */
export const TELLING_BYTES = 26;

const FLAG = { extended: 1, bigEndian: 2, ecu: 4, session: 8, uptime: 16 };
const VERSION_1 = 0x20;
const CONTROL = 3;
/** Two characters of text, taken for a length, give more than this. */
const USUAL_LENGTH = 0x900;

/* eslint-disable no-control-regex -- these match binary headers */
/** The microseconds are under a million, which no text can fake. */
const STORED = /DLT\x01[^]{6}[\0-\x0f]\0[^]{4}[ -?]/;
const SERIAL = /DLS\x01[ -?][^][\0-\x08]/;
const ID = /^[ -~]*\0*$/;
/* eslint-enable no-control-regex */

export interface Header {
  ecu: string | null;
  /** The application, context and session, for each of which `counter` counts from 0 to 255. */
  sender: string;
  counter: number;
  uptimeMs: number | null;
  /** `other` is non-verbose, and means nothing without a description of the unit's software. */
  kind: 'verbose' | 'control' | 'other';
  argumentCount: number;
  bigEndian: boolean;
  payloadAt: number;
}

function headerBytes(flags: number): number {
  const words = Number((flags & FLAG.ecu) > 0) + Number((flags & FLAG.session) > 0) + Number((flags & FLAG.uptime) > 0);
  return 4 + 4 * words + (flags & FLAG.extended ? 10 : 0);
}

/** Where the message whose standard header is at `at` ends. -1 if that is no header; Infinity if it is not all there. */
export function messageEnd(bytes: string, at: number): number {
  if (at >= bytes.length) return Infinity;
  const flags = bytes.charCodeAt(at);
  if ((flags & 0xe0) !== VERSION_1) return -1;
  if (at + headerBytes(flags) > bytes.length) return Infinity;
  const length = unsignedAt(bytes, at + 2, 2, true);
  return length < headerBytes(flags) ? -1 : at + length;
}

export function isControl(bytes: string, at: number): boolean {
  const flags = bytes.charCodeAt(at);
  return (flags & FLAG.extended) > 0 && ((bytes.charCodeAt(at + headerBytes(flags) - 10) >> 1) & 7) === CONTROL;
}

export function readHeader(bytes: string, at: number): Header {
  const flags = bytes.charCodeAt(at);
  let next = at + 4;
  const field = (flag: number, size = 4): string | null => (flags & flag ? bytes.slice(next, (next += size)) : null);
  const [ecu, session, uptime] = [field(FLAG.ecu), field(FLAG.session), field(FLAG.uptime)];
  const extended = field(FLAG.extended, 10) ?? '\0\0';
  return {
    ecu: ecu && withoutPadding(ecu),
    sender: extended.slice(2) + (session ?? ''),
    counter: bytes.charCodeAt(at + 1),
    uptimeMs: uptime === null ? null : unsignedAt(uptime, 0, 4, true) / 10,
    kind: isControl(bytes, at) ? 'control' : extended.charCodeAt(0) & 1 ? 'verbose' : 'other',
    argumentCount: extended.charCodeAt(1),
    bigEndian: (flags & FLAG.bigEndian) > 0,
    payloadAt: next,
  };
}

/** With no mark before it, a header is believed for its ids. One that no message leads up to has to show more. */
export function isBelievable(bytes: string, at: number, end: number, followsMessage: boolean): boolean {
  const flags = bytes.charCodeAt(at);
  const last = at + headerBytes(flags);
  const starts = [...(flags & FLAG.ecu ? [at + 4] : []), ...(flags & FLAG.extended ? [last - 8, last - 4] : [])];
  const ids = starts.map((start) => bytes.slice(start, start + 4));
  if (!ids.every((id) => ID.test(id))) return false;
  if (followsMessage) return ids.length > 0 || end - at < USUAL_LENGTH;
  return ids.length > 1 && end - at < USUAL_LENGTH && ids.every((id) => /^\w/.test(id));
}

export function isStoredAt(bytes: string, at: number): boolean {
  return STORED.test(bytes.slice(at, at + STORAGE_BYTES + 1));
}

/** The framing that a capture's first bytes show. */
export function framingAtStart(head: string): Framing | null {
  if (head.startsWith(STORAGE_MARK)) return 'file';
  const end = messageEnd(head, 0);
  return head.startsWith(SERIAL_MARK) || (end > 0 && isBelievable(head, 0, end, false)) ? 'wire' : null;
}

/** For a capture that begins in the middle of a message: the first header that has a mark. */
export function findFraming(bytes: string): { framing: Framing; at: number } | null {
  const [stored, serial] = [bytes.search(STORED), bytes.search(SERIAL)];
  return stored >= 0 ? { framing: 'file', at: stored } : serial >= 0 ? { framing: 'wire', at: serial } : null;
}
