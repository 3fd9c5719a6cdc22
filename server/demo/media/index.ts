/** Writers of small, valid, silent media files, so that the demo, the tests and the benchmark need no encoder. */
import { makeWma } from './asf';
import { makeFlac } from './flac';
import { makeM4a, makeMp4Video, type Video } from './mp4';
import { makeAdts, makeMp3 } from './mpeg';
import { makeOggFlac, makeOpus, makeVorbis } from './ogg';
import { makeAiff, makeWav } from './pcm';
import { makeJpeg, makePng, type Photo } from './photo';
import type { TrackTags } from './track';

export { makeCover } from './photo';
export type { Photo, TrackTags, Video };

const TRACK_WRITERS = {
  mp3: makeMp3,
  m4a: makeM4a,
  m4b: makeM4a,
  aac: makeAdts,
  flac: makeFlac,
  ogg: makeVorbis,
  oga: makeOggFlac,
  opus: makeOpus,
  wma: makeWma,
  wav: makeWav,
  aif: makeAiff,
  aiff: makeAiff,
};
const VIDEO_BRANDS = { mp4: 'mp42', m4v: 'M4V ', mov: 'qt  ', '3gp': '3gp4' };

export type TrackFormat = keyof typeof TRACK_WRITERS;
export type PhotoFormat = 'jpg' | 'jpeg' | 'png';
export type VideoFormat = keyof typeof VIDEO_BRANDS;

export const TRACK_FORMATS = Object.keys(TRACK_WRITERS) as TrackFormat[];

/** The length is right to one frame of the format, which is 24 ms at most. */
export function makeTrack(
  format: TrackFormat,
  tags: TrackTags,
  options: { seconds?: number; cover?: Buffer } = {},
): Buffer {
  return TRACK_WRITERS[format]({ tags, seconds: options.seconds ?? 1, cover: options.cover });
}

export function makePhoto(format: PhotoFormat, photo: Photo): Buffer {
  return format === 'png' ? makePng(photo) : makeJpeg(photo);
}

export function makeVideo(format: VideoFormat, video: Video): Buffer {
  return makeMp4Video(VIDEO_BRANDS[format], video);
}
