import type { MediaInfo } from 'mediainfo.js';
import { Damage, type FileWindow } from '../file-window';
import type { Findings } from '../findings';
import type { AudioMetadata, VideoMetadata } from '../types';
import { withLibrary } from './guarded-reads';

/** Starting one compiles WebAssembly, so one that finished well is kept for the next file. */
let idle: MediaInfo | undefined;

export async function readRareContainer(file: FileWindow, found: Findings): Promise<AudioMetadata | VideoMetadata> {
  // A plain import would get its CommonJS build in the bundle, whose default export is not the same.
  const { default: mediaInfoFactory, isTrackType } = await import('mediainfo.js');
  const kept = idle;
  idle = undefined;
  const analyser = kept ?? (await mediaInfoFactory({ chunkSize: 64 * 1024 }));
  const result = await withLibrary(file, (read) =>
    analyser.analyzeData(file.size, (length, position) => read(position, length)),
  );
  idle = analyser;

  const tracks = result.media?.track ?? [];
  const general = tracks.find((track) => isTrackType(track, 'General'));
  const video = tracks.find((track) => isTrackType(track, 'Video'));
  const sound = tracks.find((track) => isTrackType(track, 'Audio'));
  found.offer('title', general?.Title ?? '');
  const seconds = general?.Duration ?? 0;
  if (video) return found.asVideo(seconds, video.Width ?? 0, video.Height ?? 0);
  if (!sound) throw new Damage('Its headers are corrupt, or list neither sound nor video.');
  return found.asAudio(seconds, sound.BitRate ?? general?.OverallBitRate ?? 0, sound.SamplingRate ?? 0);
}
