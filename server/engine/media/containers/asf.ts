import { Damage, cutOff, ifIntact, type FileWindow } from '../file-window';
import type { AudioTag } from '@/lib/media/fields';
import { MAX_TAG_BYTES, type Findings } from '../findings';
import type { AudioMetadata, MediaKind, VideoMetadata } from '../types';
import { ASF_GUIDS } from './asf-guids';

const OBJECT_HEADER_BYTES = 24;
const MAX_OBJECTS = 1024;
const BROADCAST = 1;
const ENCRYPTED_STREAM = 0x8000;
const DATA_HEADER_BYTES = 50;
const PROTECTION: string[] = [
  ASF_GUIDS.encryption,
  ASF_GUIDS.extendedEncryption,
  ASF_GUIDS.advancedEncryption,
  ASF_GUIDS.playReady,
];
const FIELD_BY_ATTRIBUTE = new Map<string, AudioTag>([
  ['title', 'title'],
  ['author', 'artist'],
  ['wm/albumartist', 'albumArtist'],
  ['wm/albumtitle', 'album'],
  ['wm/genre', 'genre'],
  ['wm/composer', 'composer'],
  ['wm/year', 'year'],
  // What FFmpeg writes for the year.
  ['date', 'year'],
  ['wm/tracknumber', 'track'],
  ['wm/partofset', 'disc'],
]);

/** Walks the header, which holds all that is wanted. */
class AsfHeader {
  seconds = 0;
  sound: { sampleRate: number; bitrate: number } | null = null;
  picture: { width: number; height: number } | null = null;
  private readonly descriptions: number[] = [];
  private readonly libraries: number[] = [];
  private trackFromZero = NaN;
  private packetBytes = 0;

  constructor(
    private readonly file: FileWindow,
    private readonly found: Findings,
  ) {}

  read(start: number): void {
    const end = start + this.file.u64le(start + 16);
    const isHeaderCut = end > this.file.size;
    if (isHeaderCut) ifIntact(() => this.readObjects(start + 30, end, false));
    else this.readObjects(start + 30, end, false);
    // Of several values the first is in the content object, the next in a description and the rest in a library.
    for (const description of this.descriptions) ifIntact(() => this.readExtendedContent(description));
    for (const library of this.libraries) ifIntact(() => this.readLibrary(library));
    this.found.offer('track', String(this.trackFromZero + 1));
    if (isHeaderCut) throw cutOff();
    // Not by the file's stated size, which taggers leave as it was.
    if (end + DATA_HEADER_BYTES + this.packetBytes > this.file.size) this.found.markCutOff();
  }

  private readObjects(start: number, end: number, isExtension: boolean): void {
    const { file } = this;
    for (let at = start, count = 0; at + OBJECT_HEADER_BYTES <= end && count < MAX_OBJECTS; count++) {
      const guid = file.text(at, 16, 'hex');
      const body = at + OBJECT_HEADER_BYTES;
      at += file.u64le(at + 16);
      if (at < body || at > end) return;
      if (guid === ASF_GUIDS.file) this.readFileProperties(body);
      else if (guid === ASF_GUIDS.stream) this.readStream(body);
      else if (PROTECTION.includes(guid)) this.found.markProtected();
      else if (guid === ASF_GUIDS.content) ifIntact(() => this.readContent(body));
      else if (guid === ASF_GUIDS.extendedContent) this.descriptions.push(body);
      else if (guid === ASF_GUIDS.metadata || guid === ASF_GUIDS.metadataLibrary) this.libraries.push(body);
      else if (guid === ASF_GUIDS.headerExtension && !isExtension) this.readObjects(body + 22, at, true);
    }
  }

  private readFileProperties(body: number): void {
    const { file } = this;
    if (file.u32le(body + 64) & BROADCAST) return;
    this.seconds = file.u64le(body + 40) / 1e7 - file.u64le(body + 56) / 1e3;
    this.packetBytes = file.u64le(body + 32) * file.u32le(body + 68);
  }

  private readStream(body: number): void {
    const { file } = this;
    const type = file.text(body, 16, 'hex');
    const format = body + 54;
    if (file.u16le(body + 48) & ENCRYPTED_STREAM) this.found.markProtected();
    if (type === ASF_GUIDS.audioMedia) {
      this.sound ??= { sampleRate: file.u32le(format + 4), bitrate: file.u32le(format + 8) * 8 };
    } else if (type === ASF_GUIDS.videoMedia) {
      this.picture ??= { width: file.u32le(format), height: file.u32le(format + 4) };
    }
  }

  private readContent(body: number): void {
    const titleBytes = this.file.u16le(body);
    const authorBytes = this.file.u16le(body + 2);
    this.found.offer('title', this.text(body + 10, titleBytes));
    this.found.offer('artist', this.text(body + 10 + titleBytes, authorBytes));
  }

  private readExtendedContent(body: number): void {
    const { file } = this;
    for (let at = body + 2, left = file.u16le(body); left > 0; left--) {
      const name = this.text(at + 2, file.u16le(at));
      const value = at + 6 + file.u16le(at);
      const length = file.u16le(value - 2);
      this.readAttribute(name, file.u16le(value - 4), value, length);
      at = value + length;
    }
  }

  private readLibrary(body: number): void {
    const { file } = this;
    for (let at = body + 2, left = file.u16le(body); left > 0; left--) {
      const value = at + 12 + file.u16le(at + 4);
      const length = file.u32le(at + 8);
      this.readAttribute(this.text(at + 12, value - at - 12), file.u16le(at + 6), value, length);
      at = value + length;
    }
  }

  private readAttribute(written: string, type: number, value: number, length: number): void {
    const name = (written.split('\0', 1)[0] ?? '').toLowerCase();
    const field = FIELD_BY_ATTRIBUTE.get(name);
    if (!field && name !== 'wm/track') return;
    let text = '';
    if (type === 0) text = this.text(value, length);
    else if (type === 3 || type === 4) text = String(this.file.u32le(value));
    else if (type === 5) text = String(this.file.u16le(value));
    if (field) this.found.offer(field, text);
    else this.trackFromZero = parseInt(text, 10);
  }

  private text(position: number, length: number): string {
    return this.file.text(position, Math.min(length, MAX_TAG_BYTES), 'utf16le');
  }
}

/** WMA and WMV. */
export function readAsf(
  file: FileWindow,
  start: number,
  found: Findings,
  named: MediaKind,
): AudioMetadata | VideoMetadata {
  const header = new AsfHeader(file, found);
  header.read(start);
  const { seconds, sound, picture } = header;
  // Converters turn a cover into a video stream, and the headers do not tell it from a film. The name does.
  if (picture && (!sound || named === 'video')) return found.asVideo(seconds, picture.width, picture.height);
  if (!sound) throw new Damage('It is a Windows Media file with neither sound nor video.');
  return found.asAudio(seconds, sound.bitrate, sound.sampleRate);
}
