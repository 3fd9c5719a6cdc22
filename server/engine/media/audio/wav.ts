import { eachChunk, isChunkId, isPlaceholderSize } from '../structure/chunks';
import { ChunkTags } from '../tags/chunk-tags';
import { Damage, type FileWindow } from '../file-window';
import type { Findings } from '../findings';
import { readTrailingTags } from '../tags/trailing-tags';
import type { AudioMetadata } from '../types';

const EXTENSIBLE = 0xfffe;
/** PCM, floating point, A-law and µ-law: one block is one sample of each channel. */
const UNCOMPRESSED = [1, 3, 6, 7];

/** Whether a recorder that lost power, or wrote to a pipe, never went back to fill in the size of the sound. */
function isUnfilled(file: FileWindow, body: number, size: number): boolean {
  // A size of zero is true if another chunk follows.
  const isEmpty = (): boolean => isChunkId(file.id(body)) && body + 8 + file.u32le(body + 4) <= file.size;
  return size === 0 ? body + 8 > file.size || !isEmpty() : isPlaceholderSize(size) && body + size > file.size;
}

/** WAV, its big-endian form RIFX, and its 64-bit forms RF64 and BW64. */
export function readWav(file: FileWindow, start: number, found: Findings): AudioMetadata {
  const order = file.has(start, 'RIFX') ? 'be' : 'le';
  const uint = (at: number, width: number): number => (order === 'be' ? file.uint(at, width) : file.uintLe(at, width));
  const tags = new ChunkTags(file, found, order);
  let sampleRate = 0;
  let byteRate = 0;
  let isCompressed = false;
  let samples = 0;
  let longDataSize = 0;
  let dataSize = -1;
  const riffEnd = start + 8 + uint(start + 4, 4);
  const overrun = eachChunk(file, start + 12, file.size, order, (id, body, size) => {
    if (id === 'fmt ') {
      const format = uint(body, 2) === EXTENSIBLE && size >= 26 ? uint(body + 24, 2) : uint(body, 2);
      isCompressed = !UNCOMPRESSED.includes(format);
      sampleRate = uint(body + 4, 4);
      byteRate = (isCompressed ? 0 : sampleRate * uint(body + 12, 2)) || uint(body + 8, 4);
    } else if (id === 'fact') samples = uint(body, 4);
    else if (id === 'ds64') longDataSize = file.u64le(body + 8);
    else if (id === 'data' && dataSize < 0) {
      const left = file.size - body;
      const stated = longDataSize || (isUnfilled(file, body, size) ? left : size);
      if (stated > left + 1) found.markCutOff();
      dataSize = Math.min(stated, left);
      return dataSize;
    } else tags.visit(id, body, size);
    return size;
  });
  tags.finish();
  if (sampleRate === 0 || dataSize < 0) throw new Damage('Its WAV headers are cut off or corrupt: no audio follows.');
  if (overrun < riffEnd) found.markCutOff();
  if (riffEnd < file.size) readTrailingTags(file, riffEnd, found);
  if (!isCompressed || samples === 0) return found.asAudio(dataSize / byteRate, byteRate * 8, sampleRate);
  return found.asAudio(samples / sampleRate, (dataSize * 8 * sampleRate) / samples, sampleRate);
}
