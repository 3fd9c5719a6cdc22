import { readAiff } from './audio/aiff';
import { readFlac } from './audio/flac';
import { readMpegAudio } from './audio/mpeg';
import { readWav } from './audio/wav';
import { readAsf } from './containers/asf';
import { readAvi } from './containers/avi';
import { readMatroska } from './containers/matroska';
import { readMp4 } from './containers/mp4';
import { readOgg } from './containers/ogg';
import { Damage, FileWindow } from './file-window';
import { Findings } from './findings';
import {
  describeUnknown,
  foreignFormat,
  isRareContainer,
  photoFormat,
  playableFormat,
  rareAudioFormat,
  type PhotoFormat,
  type PlayableFormat,
} from './identify';
import { readHeif } from './photo/heif';
import { readBmp, readGif, readJpeg, readPng, readTiff, readWebp } from './photo/pictures';
import { readId3v2 } from './tags/id3v2';
import type { ByteSource, Damaged, MediaKind, MediaMetadata, PhotoMetadata, ReadMediaOptions } from './types';

type PlayableReader = (file: FileWindow, start: number, found: Findings, named: MediaKind) => MediaMetadata;

const PLAYABLE_READERS: Record<PlayableFormat, PlayableReader> = {
  FLAC: readFlac,
  Ogg: readOgg,
  MP4: readMp4,
  ASF: readAsf,
  WAV: readWav,
  AIFF: readAiff,
  AVI: readAvi,
  Matroska: readMatroska,
};
const PHOTO_READERS: Record<PhotoFormat, (file: FileWindow) => PhotoMetadata> = {
  JPEG: readJpeg,
  PNG: readPng,
  GIF: readGif,
  BMP: readBmp,
  WebP: readWebp,
  TIFF: readTiff,
  HEIF: readHeif,
};
/** Careless taggers put a new tag in front of the old one. */
const MAX_LEADING_TAGS = 8;

function readPhoto(file: FileWindow): PhotoMetadata {
  const format = photoFormat(file);
  if (format) return PHOTO_READERS[format](file);
  const other = playableFormat(file, 0) || file.has(0, 'ID3') ? 'an audio or video file' : foreignFormat(file);
  throw new Damage(other ? `It is ${other}, not a picture.` : describeUnknown(file, 'a picture'));
}

function readPlayable(file: FileWindow, options: ReadMediaOptions): MediaMetadata | Promise<MediaMetadata> {
  const found = new Findings(options.fallbackEncoding);
  let start = 0;
  for (let count = 0; count < MAX_LEADING_TAGS && file.has(start, 'ID3'); count++)
    start = readId3v2(file, start, found);

  const format = playableFormat(file, start);
  if (format) return PLAYABLE_READERS[format](file, start, found, options.kind);
  // An MPEG frame starts with FF, and none of these does.
  if (!file.has(start, '\xff')) {
    const rare = rareAudioFormat(file, start);
    if (rare) return import('./library/rare-audio').then((it) => it.readRareAudio(file, start, rare, found));
    if (isRareContainer(file, start))
      return import('./library/rare-container').then((it) => it.readRareContainer(file, found));
  }
  if (start === 0) {
    const picture = photoFormat(file);
    const other = picture ? `a ${picture} picture` : foreignFormat(file);
    if (other) throw new Damage(`It is ${other}, not ${options.kind}.`);
  }
  const audio = readMpegAudio(file, start, found);
  if (audio) return audio;
  throw new Damage(start > 0 ? 'It has an ID3 tag, but no audio follows.' : describeUnknown(file, options.kind));
}

/** Bad content gives a `Damaged` result. It rejects only with what `source.read` throws. */
export async function readMedia(source: ByteSource, options: ReadMediaOptions): Promise<MediaMetadata | Damaged> {
  if (source.size === 0) return { kind: 'damaged', reason: 'The file is empty.' };
  const file = new FileWindow(source);
  try {
    const result = options.kind === 'photo' ? readPhoto(file) : readPlayable(file, options);
    return result instanceof Promise ? await result : result;
  } catch (error) {
    if (error instanceof Damage) return { kind: 'damaged', reason: error.message };
    throw error;
  }
}
