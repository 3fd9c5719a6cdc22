import { Damage, ifIntact, type FileWindow } from '../file-window';
import type { Findings } from '../findings';
import { readItemList, readUserData } from '../tags/mp4-tags';
import type { AudioMetadata, VideoMetadata } from '../types';
import { boxAt, children, type Box } from '../structure/boxes';
import { fragmentSeconds } from './mp4-fragments';
import { isArtwork, isProtected, matrixAngle, readTiming, readTrack, soundFormat, type Mp4Track } from './mp4-tracks';

interface Movie {
  seconds: number;
  rotation: number;
  tracks: Mp4Track[];
  /** Present when fragments follow. */
  extension: Box | null;
}

/** The boxes at the top of the file. */
interface Outline {
  moov: Box | null;
  mediaBytes: number;
  isCut: boolean;
}

/** Walking every fragment of a long recording would cost a read for each. */
const MAX_TOP_BOXES = 4096;
const TOP_TYPES = ['mdat', 'moov', 'moof', 'mfra', 'sidx'];

/** Reads the movie box when it comes by, so that the file is read from start to end once. */
function walk(file: FileWindow, start: number, visitMovie: (moov: Box) => void): Outline {
  const outline: Outline = { moov: null, mediaBytes: 0, isCut: false };
  let box = boxAt(file, start, file.size);
  for (let count = 0; box && (!outline.moov || count < MAX_TOP_BOXES); box = boxAt(file, box.end, file.size), count++) {
    // Anything else at the end may be a tag or junk.
    if (box.end > file.size && TOP_TYPES.includes(box.type)) outline.isCut = true;
    if (box.type === 'mdat') outline.mediaBytes += box.end - box.body;
    else if (box.type === 'moov' && !outline.moov) visitMovie((outline.moov = box));
  }
  return outline;
}

function readMovie(file: FileWindow, moov: Box, movie: Movie, found: Findings): void {
  for (let box = boxAt(file, moov.body, moov.end); box && box.end <= moov.end; box = boxAt(file, box.end, moov.end)) {
    const current = box;
    if (box.type === 'mvhd') {
      const { duration, timescale } = readTiming(file, box);
      movie.seconds = duration / timescale;
      movie.rotation = matrixAngle(file, box.body + (file.u8(box.body) === 1 ? 48 : 36));
    } else if (box.type === 'trak') {
      const track = readTrack(file, box);
      if (track) movie.tracks.push(track);
    } else if (box.type === 'mvex') movie.extension = box;
    else if (box.type === 'udta') ifIntact(() => readUserData(file, current, found));
    else if (box.type === 'meta') ifIntact(() => readItemList(file, current, found));
  }
}

/** MP4, M4A, QuickTime and 3GP. */
export function readMp4(file: FileWindow, start: number, found: Findings): AudioMetadata | VideoMetadata {
  const movie: Movie = { seconds: 0, rotation: 0, tracks: [], extension: null };
  const { moov, mediaBytes, isCut } = walk(file, start, (box) => readMovie(file, box, movie, found));
  if (!moov) {
    throw new Damage('It is cut off before its MP4 index (the moov box): the recording or the copy was not finished.');
  }
  const { tracks, extension } = movie;
  if (isCut || mediaBytes === 0) found.markCutOff();
  if (tracks.some(isProtected)) found.markProtected();
  const sound = tracks.find((track) => track.handler === 'soun');
  const video = tracks.find(
    (track) => track.handler === 'vide' && !(sound && isArtwork(file, track, sound, extension !== null)),
  );
  const main = video ?? sound;
  if (!main) throw new Damage('It is an MP4 file with neither sound nor video.');

  const ownSeconds = main.duration / main.timescale;
  let seconds = movie.seconds || ownSeconds;
  if (extension) {
    // Some writers count the fragments in the track's duration, and others only the samples that precede them.
    const sizes = children(file, main.sampleTable).find((box) => box.type === 'stsz');
    const leading = sizes && file.u32be(sizes.body + 8) > 0 ? ownSeconds : 0;
    seconds = Math.max(seconds || 0, leading + fragmentSeconds(file, moov.end, extension, main));
  }
  if (video) {
    const { entry, rotation } = video;
    return found.asVideo(seconds, file.u16be(entry.body + 24), file.u16be(entry.body + 26), rotation + movie.rotation);
  }
  const { sampleRate, bitrate } = soundFormat(file, main);
  return found.asAudio(seconds, bitrate || ((extension ? file.size - moov.end : mediaBytes) * 8) / seconds, sampleRate);
}
