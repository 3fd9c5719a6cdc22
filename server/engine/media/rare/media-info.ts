import type { AudioTrack, GeneralTrack, MediaInfo, VideoTrack } from 'mediainfo.js';
import { Damage, type FileWindow } from '../file-window';

export interface Analysis {
  general: GeneralTrack | undefined;
  video: VideoTrack | undefined;
  sound: AudioTrack | undefined;
}

/** Starting one compiles WebAssembly, so one that finished well is kept for the next file. */
let idle: MediaInfo | undefined;

/** What MediaInfo makes of a range of the file. It is loaded at the first file that needs it. */
export async function analyse(file: FileWindow, start: number, end: number): Promise<Analysis> {
  // A plain import would get its CommonJS build in the bundle, whose default export is not the same.
  const { default: mediaInfoFactory, isTrackType } = await import('mediainfo.js');
  const kept = idle;
  idle = undefined;
  const analyser = kept ?? (await mediaInfoFactory({ chunkSize: 64 * 1024 }));

  // What MediaInfo throws is the content's fault, but a failure of the medium must come out as it is.
  const failures: unknown[] = [];
  const read = (length: number, offset: number): Buffer => {
    try {
      const available = Math.min(length, end - start - offset);
      return available > 0 ? file.bytes(start + offset, available) : Buffer.alloc(0);
    } catch (error) {
      failures.push(error);
      throw error;
    }
  };
  const [outcome] = await Promise.allSettled([analyser.analyzeData(end - start, read)]);
  if (failures.length > 0) throw failures[0];
  if (outcome.status === 'rejected') throw new Damage('Its headers are corrupt.', { cause: outcome.reason });
  idle = analyser;

  const tracks = outcome.value.media?.track ?? [];
  return {
    general: tracks.find((track) => isTrackType(track, 'General')),
    video: tracks.find((track) => isTrackType(track, 'Video')),
    sound: tracks.find((track) => isTrackType(track, 'Audio')),
  };
}
