import { readAiff } from '../audio/aiff';
import { readFlac } from '../audio/flac';
import { isLoas, readLoas } from '../audio/loas';
import { readMonkeysAudio } from '../audio/monkeys-audio';
import { readMpegAudio } from '../audio/mpeg';
import { readWav } from '../audio/wav';
import { readAsf } from '../containers/asf';
import { readAvi } from '../containers/avi';
import { readMatroska } from '../containers/matroska';
import { readMp4 } from '../containers/mp4';
import { readOgg } from '../containers/ogg';
import { Damage, FileWindow } from '../file-window';
import { Findings } from '../findings';
import {
  describeUnknown,
  foreignFormat,
  photoFormat,
  playableFormat,
  type PhotoFormat,
  type PlayableFormat,
} from './identify';
import { readHeif } from '../photo/heif';
import { readBmp, readGif, readJpeg, readPng, readTiff, readWebp } from '../photo/pictures';
import { isRareFormat, readRare } from '../rare/read-rare';
import { readId3v2 } from '../tags/id3v2';
import type { ByteSource, Damaged, MediaKind, MediaMetadata, PhotoMetadata, ReadMediaOptions } from '../types';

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
  APE: readMonkeysAudio,
};
const PHOTO_READERS: Record<PhotoFormat, (file: FileWindow, found: Findings) => PhotoMetadata> = {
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

function readPhoto(file: FileWindow, found: Findings): PhotoMetadata {
  const format = photoFormat(file);
  if (format) return PHOTO_READERS[format](file, found);
  const other = playableFormat(file, 0) || file.has(0, 'ID3') ? 'an audio or video file' : foreignFormat(file);
  throw new Damage(other ? `It is ${other}, not a picture.` : describeUnknown(file, 'a picture'));
}

function readPlayable(file: FileWindow, named: MediaKind, found: Findings): MediaMetadata | Promise<MediaMetadata> {
  let start = 0;
  for (let count = 0; count < MAX_LEADING_TAGS && file.has(start, 'ID3'); count++)
    start = readId3v2(file, start, found);

  const format = playableFormat(file, start);
  if (format) return PLAYABLE_READERS[format](file, start, found, named);
  // An MPEG frame starts with FF, and none of these does.
  if (!file.has(start, '\xff')) {
    if (isRareFormat(file, start)) return readRare(file, start, found);
    if (isLoas(file, start)) return readLoas(file, start, found);
  }
  if (start === 0) {
    const picture = photoFormat(file);
    const other = picture ? `a ${picture} picture` : foreignFormat(file);
    if (other) throw new Damage(`It is ${other}, not ${named}.`);
  }
  const audio = readMpegAudio(file, start, found);
  if (audio) return audio;
  throw new Damage(start > 0 ? 'It has an ID3 tag, but no audio follows.' : describeUnknown(file, named));
}

/** The row of a file whose type is listed, but which no reader understands. */
export function unreadMedia(kind: MediaKind): MediaMetadata {
  return kind === 'photo'
    ? { kind, width: 0, height: 0, orientation: null, dateOriginal: null }
    : new Findings('utf-8').asUnmeasured(kind);
}

/** Bad content gives a `Damaged` result. It rejects only with what `source.read` throws. */
export async function readMedia(source: ByteSource, options: ReadMediaOptions): Promise<MediaMetadata | Damaged> {
  if (source.size === 0) return { kind: 'damaged', reason: 'The file is empty.' };
  const file = new FileWindow(source);
  const found = new Findings(options.fallbackEncoding);
  try {
    const reading = options.kind === 'photo' ? readPhoto(file, found) : readPlayable(file, options.kind, found);
    const metadata = reading instanceof Promise ? await reading : reading;
    return found.flaw === null ? metadata : { kind: 'damaged', reason: found.flaw, partial: metadata };
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    const damaged: Damaged = { kind: 'damaged', reason: found.flaw ?? error.message };
    if (found.hasTags && options.kind !== 'photo') damaged.partial = found.asUnmeasured(options.kind);
    return damaged;
  }
}
