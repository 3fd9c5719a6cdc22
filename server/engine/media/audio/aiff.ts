import { eachChunk } from '../structure/chunks';
import { ChunkTags } from '../tags/chunk-tags';
import { Damage, type FileWindow } from '../file-window';
import type { Findings } from '../findings';
import type { AudioMetadata } from '../types';

/** IMA ADPCM counts packets where the others count samples. */
const IMA_PACKET_SAMPLES = 64;

function float80(file: FileWindow, position: number): number {
  return file.u32be(position + 2) * 2 ** ((file.u16be(position) & 0x7fff) - 16383 - 31);
}

/** AIFF and AIFF-C. */
export function readAiff(file: FileWindow, start: number, found: Findings): AudioMetadata {
  const tags = new ChunkTags(file, found, 'be');
  let sampleRate = 0;
  let samples = 0;
  let soundBytes = -1;
  const overrun = eachChunk(file, start + 12, file.size, 'be', (id, body, size) => {
    if (id === 'COMM') {
      samples = file.u32be(body + 2) * (size >= 22 && file.has(body + 18, 'ima4') ? IMA_PACKET_SAMPLES : 1);
      sampleRate = float80(file, body + 8);
    } else if (id === 'SSND') soundBytes = Math.max(0, size - 8);
    else tags.visit(id, body, size);
  });
  tags.finish();
  if (overrun < start + 8 + file.u32be(start + 4)) found.markCutOff();
  if (!(sampleRate >= 1) || (soundBytes < 0 && samples > 0)) {
    throw new Damage('Its AIFF headers are cut off or corrupt: no audio follows.');
  }
  return found.asAudio(samples / sampleRate, (soundBytes * 8 * sampleRate) / samples, sampleRate);
}
