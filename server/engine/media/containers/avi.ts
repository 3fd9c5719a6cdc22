import { Damage, cutOff, type FileWindow } from '../file-window';
import type { Findings } from '../findings';
import type { AudioMetadata, VideoMetadata } from '../types';
import { eachChunk } from '../structure/chunks';
import { ChunkTags } from '../tags/chunk-tags';

interface Stream {
  type: string;
  seconds: number;
  /** The position of its BITMAPINFOHEADER or WAVEFORMATEX. */
  format: number;
}

function readStream(file: FileWindow, start: number, end: number): Stream {
  const stream = { type: '', seconds: 0, format: -1 };
  eachChunk(file, start, end, 'le', (id, body) => {
    if (id === 'strf') stream.format = body;
    if (id !== 'strh') return;
    stream.type = file.id(body);
    stream.seconds = (file.u32le(body + 32) * file.u32le(body + 20)) / file.u32le(body + 24);
  });
  return stream;
}

export function readAvi(file: FileWindow, start: number, found: Findings): AudioMetadata | VideoMetadata {
  const tags = new ChunkTags(file, found, 'le');
  const streams: Stream[] = [];
  let mainHeader = -1;
  const overrun = eachChunk(file, start + 12, file.size, 'le', (id, body, size) => {
    if (id !== 'LIST' || !file.has(body, 'hdrl')) return tags.visit(id, body, size);
    if (body + size > file.size) throw cutOff();
    eachChunk(file, body + 4, body + size, 'le', (innerId, inner, innerSize) => {
      if (innerId === 'avih') mainHeader = inner;
      else if (file.has(inner, 'strl')) streams.push(readStream(file, inner + 4, inner + innerSize));
      else tags.visit(innerId, inner, innerSize);
    });
  });
  tags.finish();
  // A file of over 1 GB goes on in further RIFF chunks.
  if (overrun < start + 8 + file.u32le(start + 4) || file.has(overrun, 'RIFF')) found.markCutOff();

  const video = streams.find(({ type }) => type === 'vids');
  if (video) {
    // A negative height only says that the rows run from the top down.
    return found.asVideo(video.seconds, file.u32le(video.format + 4), Math.abs(file.u32le(video.format + 8) | 0));
  }
  // A camcorder's DV has sound and picture in one stream, with a format of its own.
  const dv = streams.find(({ type }) => type === 'iavs');
  if (dv && mainHeader >= 0) return found.asVideo(dv.seconds, file.u32le(mainHeader + 32), file.u32le(mainHeader + 36));
  const sound = streams.find(({ type }) => type === 'auds');
  if (!sound) throw new Damage('It is an AVI file with neither sound nor video.');
  const bitrate = file.u32le(sound.format + 8) * 8 || (file.size * 8) / sound.seconds;
  return found.asAudio(sound.seconds, bitrate, file.u32le(sound.format + 4));
}
