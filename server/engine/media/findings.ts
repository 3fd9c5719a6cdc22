import type { AudioMetadata, VideoMetadata } from './types';

export type TagField = 'title' | 'artist' | 'albumArtist' | 'album' | 'genre' | 'year' | 'disc' | 'track';

export const MAX_TAG_LENGTH = 1024;
/** Enough for the longest value in any encoding. Readers step over the rest. */
export const MAX_TAG_BYTES = MAX_TAG_LENGTH * 4;

function firstValue(raw: string): string | null {
  let text = '';
  for (let start = 0, end; text === '' && start < raw.length; start = end + 1) {
    end = raw.indexOf('\0', start);
    if (end < 0) end = raw.length;
    text = raw.slice(start, end).trim();
  }
  if (text.includes('\ufeff')) text = text.replaceAll('\ufeff', '');
  if (text.length > MAX_TAG_LENGTH) text = text.slice(0, MAX_TAG_LENGTH).replace(/[\ud800-\udbff]$/, '');
  return text === '' ? null : text;
}

/** Rounded, or null for a value that no real file has. */
function measure(value: number, max: number): number | null {
  return value >= 0.5 && value <= max ? Math.round(value) : null;
}

const MAX_INT32 = 2 ** 31 - 1;
const MAX_DURATION_MS = 1000 * 3600 * 1000;

/** What the readers learn of a track or a video. The first usable value offered for a tag is the one that stays. */
export class Findings {
  private title: string | null = null;
  private artist: string | null = null;
  private albumArtist: string | null = null;
  private album: string | null = null;
  private genre: string | null = null;
  private year: number | null = null;
  private disc: number | null = null;
  private track: number | null = null;

  constructor(readonly fallbackEncoding: string) {}

  /** Whether a lesser tag, such as ID3v1, has nothing to add. */
  get hasMainTags(): boolean {
    const { title, artist, album, genre, year, track } = this;
    return title !== null && artist !== null && album !== null && genre !== null && year !== null && track !== null;
  }

  offer(field: TagField, raw: string): void {
    const text = firstValue(raw);
    if (text === null) return;
    if (field === 'year') this.year ??= measure(Number(/\d{4}/.exec(text)?.[0]), 9999);
    else if (field === 'track' || field === 'disc') this[field] ??= measure(parseInt(text, 10), MAX_INT32);
    else this[field] ??= text;
  }

  fillFrom(lesser: Findings): void {
    this.title ??= lesser.title;
    this.artist ??= lesser.artist;
    this.albumArtist ??= lesser.albumArtist;
    this.album ??= lesser.album;
    this.genre ??= lesser.genre;
    this.year ??= lesser.year;
    this.disc ??= lesser.disc;
    this.track ??= lesser.track;
  }

  /** A measure that is not known may be zero or NaN. */
  asAudio(seconds: number, bitrate: number, sampleRate: number): AudioMetadata {
    return {
      kind: 'audio',
      title: this.title,
      artist: this.artist,
      albumArtist: this.albumArtist,
      album: this.album,
      genre: this.genre,
      year: this.year,
      disc: this.disc,
      track: this.track,
      durationMs: measure(seconds * 1000, MAX_DURATION_MS),
      bitrate: measure(bitrate, MAX_INT32),
      sampleRate: measure(sampleRate, MAX_INT32),
    };
  }

  asVideo(seconds: number, width: number, height: number): VideoMetadata {
    return {
      kind: 'video',
      title: this.title,
      width: measure(width, MAX_INT32),
      height: measure(height, MAX_INT32),
      durationMs: measure(seconds * 1000, MAX_DURATION_MS),
    };
  }
}
