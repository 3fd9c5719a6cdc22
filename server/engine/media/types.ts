import type { MediaKind, Metadata } from '@/lib/media/fields';

/** An open file. Readers see nothing else of the mediastore, so faults and budgets apply to all of them. */
export interface ByteSource {
  readonly size: number;
  /**
   * One read from the medium, into a buffer that is good until the file is closed; short only at the end of the file.
   * Throws when the medium fails, the file's byte budget is spent or the sync is stopped.
   */
  read(position: number, length: number): Buffer;
}

export type { MediaKind };
export type AudioMetadata = Metadata<'audio'>;
export type VideoMetadata = Metadata<'video'>;
export type PhotoMetadata = Metadata<'photo'>;
export type MediaMetadata = Metadata;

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
