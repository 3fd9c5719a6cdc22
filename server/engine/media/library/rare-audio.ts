import { parseFromTokenizer } from 'music-metadata';
import { AbstractRandomAccessTokenizer, EndOfStreamError, type INormalizedReadChunkOptions } from 'strtok3';
import { Damage, type FileWindow } from '../file-window';
import type { Findings } from '../findings';
import { readTrailingTags } from '../tags/trailing-tags';
import type { AudioMetadata } from '../types';
import { withLibrary, type ReadBytes } from './guarded-reads';

class RangeTokenizer extends AbstractRandomAccessTokenizer {
  constructor(
    private readonly read: ReadBytes,
    readonly fileInfo: { size: number; path: string },
  ) {
    super();
  }

  protected readAt(target: Uint8Array, { position, length, mayBeLess }: INormalizedReadChunkOptions): Promise<number> {
    const available = Math.max(0, Math.min(length, this.fileInfo.size - position));
    if (available < length && !mayBeLess) return Promise.reject(new EndOfStreamError());
    return Promise.resolve(this.read(position, available).copy(target));
  }
}

/** `extension` picks music-metadata's parser, which keeps it from trying the one for MP3: that one can take minutes. */
export async function readRareAudio(
  file: FileWindow,
  start: number,
  extension: string,
  found: Findings,
): Promise<AudioMetadata> {
  // The library is shown the audio alone, as it would read a cover in the tags around it.
  const size = readTrailingTags(file, start, found) - start;
  const { common, format } = await withLibrary(file, (read) => {
    const tokenizer = new RangeTokenizer((position, length) => read(start + position, length), {
      size,
      path: `a.${extension}`,
    });
    return parseFromTokenizer(tokenizer, { skipCovers: true, skipPostHeaders: true });
  });
  if (!format.sampleRate) throw new Damage('Its headers do not describe the audio.');
  found.offer('title', common.title ?? '');
  found.offer('artist', common.artist ?? '');
  found.offer('albumArtist', common.albumartist ?? '');
  found.offer('album', common.album ?? '');
  found.offer('genre', common.genre?.[0] ?? '');
  found.offer('year', String(common.year));
  found.offer('disc', String(common.disk.no));
  found.offer('track', String(common.track.no));
  const seconds = format.duration ?? 0;
  return found.asAudio(seconds, (size * 8) / seconds, format.sampleRate);
}
