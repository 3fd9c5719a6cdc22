import type { ByteSource, Damaged, MediaMetadata, ReadMediaOptions } from './types';

/** Bad content gives a `Damaged` result. It rejects only with what `source.read` throws. */
export async function readMedia(source: ByteSource, options: ReadMediaOptions): Promise<MediaMetadata | Damaged> {
  if (source.size === 0) return { kind: 'damaged', reason: 'The file is empty.' };
  if (options.kind !== 'audio') return { kind: 'damaged', reason: 'Only audio files can be read.' };
  const bytes = source.read(0, source.size);
  if (bytes.subarray(0, 64).every((byte) => byte === 0xff)) return { kind: 'damaged', reason: 'The file is erased.' };
  const { parseBuffer } = await import('music-metadata');
  try {
    const { common, format } = await parseBuffer(bytes, { path: `.${options.extension}` }, { duration: true });
    if (!format.duration) return { kind: 'damaged', reason: 'The file holds no audio.' };
    return {
      kind: 'audio',
      title: common.title ?? null,
      artist: common.artist ?? null,
      albumArtist: common.albumartist ?? null,
      album: common.album ?? null,
      genre: common.genre?.[0] ?? null,
      year: common.year ?? null,
      disc: common.disk.no,
      track: common.track.no,
      durationMs: Math.round(format.duration * 1000),
      bitrate: format.bitrate ? Math.round(format.bitrate) : null,
      sampleRate: format.sampleRate ?? null,
    };
  } catch {
    return { kind: 'damaged', reason: 'The file holds no audio.' };
  }
}
