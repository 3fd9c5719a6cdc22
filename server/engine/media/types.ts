/** An open file. Readers see nothing else of the mediastore, so faults and budgets apply to all of them. */
export interface ByteSource {
  readonly size: number;
  /**
   * One read from the medium, into a buffer that is good until the file is closed; short only at the end of the file.
   * Throws when the medium fails, the file's byte budget is spent or the sync is stopped.
   */
  read(position: number, length: number): Buffer;
}

export type MediaKind = 'audio' | 'video' | 'photo';

export interface AudioMetadata {
  kind: 'audio';
  title: string | null;
  artist: string | null;
  albumArtist: string | null;
  album: string | null;
  genre: string | null;
  composer: string | null;
  year: number | null;
  disc: number | null;
  track: number | null;
  durationMs: number | null;
  /** Bits a second. */
  bitrate: number | null;
  sampleRate: number | null;
}

export interface VideoMetadata {
  kind: 'video';
  title: string | null;
  width: number | null;
  height: number | null;
  durationMs: number | null;
  /** Degrees clockwise to turn it for display. */
  rotation: number;
}

export interface PhotoMetadata {
  kind: 'photo';
  /** As stored, before any rotation. */
  width: number;
  height: number;
  /** The Exif value, 1 to 8. */
  orientation: number | null;
  /** The camera's own clock, which names no zone: `2024-05-01T09:30:00`. */
  dateOriginal: string | null;
}

export type MediaMetadata = AudioMetadata | VideoMetadata | PhotoMetadata;

/** The file was read, and its content is at fault. `reason` is a sentence for a tester. */
export interface Damaged {
  kind: 'damaged';
  reason: string;
  /** What could be read all the same, as of a file that is cut off or copy-protected. */
  partial?: MediaMetadata;
}

export interface ReadMediaOptions {
  /** What the file's name promises. The content has the last word. */
  kind: MediaKind;
  fallbackEncoding: string;
}
