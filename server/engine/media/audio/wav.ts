import { ChunkTags, eachChunk } from '../containers/chunks';
import { Damage, type FileWindow } from '../file-window';
import type { Findings } from '../findings';
import { readTrailingTags } from '../tags/trailing-tags';
import type { AudioMetadata } from '../types';

const UNKNOWN_SIZE = 0xffffffff;
const EXTENSIBLE = 0xfffe;
/** PCM, floating point, A-law and µ-law: one block is one sample of each channel. */
const UNCOMPRESSED = [1, 3, 6, 7];

/** WAV, and its 64-bit forms RF64 and BW64. */
export function readWav(file: FileWindow, start: number, found: Findings): AudioMetadata {
  const tags = new ChunkTags(file, found);
  let sampleRate = 0;
  let byteRate = 0;
  let isCompressed = false;
  let samples = 0;
  let longDataSize = 0;
  let dataSize = -1;
  const riffEnd = start + 8 + file.u32le(start + 4);
  eachChunk(file, start + 12, file.size, 'le', (id, body, size) => {
    if (id === 'fmt ') {
      const format = file.u16le(body) === EXTENSIBLE && size >= 26 ? file.u16le(body + 24) : file.u16le(body);
      isCompressed = !UNCOMPRESSED.includes(format);
      sampleRate = file.u32le(body + 4);
      byteRate = (isCompressed ? 0 : sampleRate * file.u16le(body + 12)) || file.u32le(body + 8);
    } else if (id === 'fact') samples = file.u32le(body);
    else if (id === 'ds64') longDataSize = file.u64le(body + 8);
    else if (id === 'data' && dataSize < 0) {
      // A recorder that lost power, or wrote to a pipe, never went back to fill in the sizes.
      const isOpen = size === UNKNOWN_SIZE || (size === 0 && riffEnd <= body);
      dataSize = Math.min(isOpen ? longDataSize || Infinity : size, file.size - body);
      return dataSize;
    } else tags.visit(id, body, size);
    return size;
  });
  if (sampleRate === 0 || dataSize < 0) throw new Damage('Its WAV headers are cut short or corrupt: no audio follows.');
  tags.finish();
  if (riffEnd < file.size) readTrailingTags(file, riffEnd, found);
  if (!isCompressed || samples === 0) return found.asAudio(dataSize / byteRate, byteRate * 8, sampleRate);
  return found.asAudio(samples / sampleRate, (dataSize * 8 * sampleRate) / samples, sampleRate);
}
