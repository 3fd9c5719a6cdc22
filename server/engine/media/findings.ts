import { AUDIO_TAGS, MEDIA_FIELDS, type AudioTag } from '@/lib/media/fields';
import { decodeUnmarked } from '@/server/text/decode';
import type { AudioMetadata, VideoMetadata } from './types';

type Tags = Pick<AudioMetadata, AudioTag>;
type NumberTag = { [Tag in AudioTag]: Tags[Tag] extends number | null ? Tag : never }[AudioTag];

const NO_TAGS = Object.fromEntries(AUDIO_TAGS.map((tag) => [tag, null])) as Tags;
const MAX_TAG_LENGTH = 1024;
/** Enough for the longest value in any encoding. Readers step over the rest. */
export const MAX_TAG_BYTES = MAX_TAG_LENGTH * 4;
const MAX_INT32 = 2 ** 31 - 1;
const MAX_DURATION_MS = 1000 * 3600 * 1000;

const CUT_OFF = 'It is cut off: the file ends before its content does. Copy it again.';
const PROTECTED = 'It is copy-protected (DRM), so a head unit cannot play it.';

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

function isNumber(tag: AudioTag): tag is NumberTag {
  return MEDIA_FIELDS.audio[tag].type === 'number';
}

/** A tagger writes numbers in its user's script. Unicode lays out each script's digits in a run from 0 to 9. */
function withAsciiDigits(text: string): string {
  return text.replace(/[^\0-\x7f]/gu, (digit) => {
    if (!/\p{Nd}/u.test(digit)) return digit;
    const code = digit.codePointAt(0) ?? 0;
    let zero = code;
    while (/\p{Nd}/u.test(String.fromCodePoint(zero - 1))) zero--;
    return String((code - zero) % 10);
  });
}

/** Rounded, or null for a value that no real file has. */
function measure(value: number, max: number): number | null {
  return value >= 0.5 && value <= max ? Math.round(value) : null;
}

/** What the readers learn of a track or a video. The first usable value offered for a tag is the one that stays. */
export class Findings {
  /** Why the file will not play to its end, though its headers could be read. */
  flaw: string | null = null;
  private readonly tags = { ...NO_TAGS };
  /** The fields that were read in `fallbackEncoding`, which may be the wrong code page. */
  private doubtful: AudioTag[] = [];

  constructor(readonly fallbackEncoding: string) {}

  get hasTags(): boolean {
    return Object.values(this.tags).some((value) => value !== null);
  }

  /** Whether a lesser tag, such as APE or ID3v1, has nothing to add. */
  get hasMainTags(): boolean {
    const { title, artist, album, genre, year, track } = this.tags;
    return Boolean(title && artist && album && genre && year && track) && this.doubtful.length === 0;
  }

  markCutOff(): void {
    this.flaw ??= CUT_OFF;
  }

  /** This comes before a cut, since copying the file again would not help. */
  markProtected(): void {
    this.flaw = PROTECTED;
  }

  /** Text whose encoding is known. It wins over a value that was read in a code page. */
  offer(field: AudioTag, raw: string): void {
    const text = firstValue(raw);
    if (text === null) return;
    const { tags } = this;
    if (this.doubtful.includes(field)) {
      this.doubtful = this.doubtful.filter((other) => other !== field);
      tags[field] = null;
    }
    if (field === 'year') tags.year ??= measure(Number(/\d{4}/.exec(withAsciiDigits(text))?.[0]), 9999);
    else if (isNumber(field)) {
      tags[field] ??= measure(parseInt(withAsciiDigits(text), 10), MAX_INT32);
    } else tags[field] ??= text;
  }

  /** Text that names no encoding, or claims Latin-1. `limit` is the length at which its format cuts a value. */
  offerUnmarked(field: AudioTag, bytes: Buffer, limit: number, convert = (text: string): string => text): void {
    if (this.tags[field] !== null) return;
    const { text, isFallback } = decodeUnmarked(bytes, this.fallbackEncoding, bytes.length >= limit);
    this.offer(field, convert(text));
    if (isFallback && this.tags[field] !== null) this.doubtful.push(field);
  }

  /** Takes each value that a better tag has, though that tag came later. */
  overrideWith(better: Findings): void {
    const values = Object.entries(better.tags).filter(([, value]) => value !== null);
    Object.assign(this.tags, Object.fromEntries(values));
    this.doubtful = this.doubtful.filter((field) => better.tags[field] === null);
  }

  asUnmeasured(kind: 'audio' | 'video'): AudioMetadata | VideoMetadata {
    return kind === 'audio' ? this.asAudio(0, 0, 0) : this.asVideo(0, 0, 0);
  }

  /** A measure that is not known may be zero or NaN. */
  asAudio(seconds: number, bitrate: number, sampleRate: number): AudioMetadata {
    return {
      kind: 'audio',
      ...this.tags,
      durationMs: measure(seconds * 1000, MAX_DURATION_MS),
      bitrate: measure(bitrate, MAX_INT32),
      sampleRate: measure(sampleRate, MAX_INT32),
    };
  }

  asVideo(seconds: number, width: number, height: number, degreesClockwise = 0): VideoMetadata {
    return {
      kind: 'video',
      title: this.tags.title,
      width: measure(width, MAX_INT32),
      height: measure(height, MAX_INT32),
      durationMs: measure(seconds * 1000, MAX_DURATION_MS),
      rotation: ((Math.round(degreesClockwise) % 360) + 360) % 360 || 0,
    };
  }
}
