import { Damage, cutShort, ifIntact, type FileWindow } from '../file-window';
import type { Findings } from '../findings';
import { readItemList, readUserData } from '../tags/mp4-tags';
import type { AudioMetadata, VideoMetadata } from '../types';
import { boxAt, children, type Box } from './boxes';
import { fragmentSeconds } from './mp4-fragments';
import { isArtwork, readTiming, readTrack, soundFormat, type Mp4Track } from './mp4-tracks';

interface Movie {
  seconds: number;
  tracks: Mp4Track[];
  /** Present when fragments follow. */
  extension: Box | null;
}

function findMovieBox(file: FileWindow, start: number): Box {
  for (let box = boxAt(file, start, file.size); box; box = boxAt(file, box.end, file.size)) {
    if (box.type !== 'moov') continue;
    if (box.end > file.size) throw cutShort();
    return box;
  }
  throw new Damage('Its MP4 index (the moov box) is missing: the recording or the copy was not finished.');
}

function readMovie(file: FileWindow, moov: Box, found: Findings): Movie {
  const movie: Movie = { seconds: 0, tracks: [], extension: null };
  for (let box = boxAt(file, moov.body, moov.end); box && box.end <= moov.end; box = boxAt(file, box.end, moov.end)) {
    const current = box;
    if (box.type === 'mvhd') {
      const { duration, timescale } = readTiming(file, box);
      movie.seconds = duration / timescale;
    } else if (box.type === 'trak') {
      const track = readTrack(file, box);
      if (track) movie.tracks.push(track);
    } else if (box.type === 'mvex') movie.extension = box;
    else if (box.type === 'udta') ifIntact(() => readUserData(file, current, found));
    else if (box.type === 'meta') ifIntact(() => readItemList(file, current, found));
  }
  return movie;
}

function mediaBytes(file: FileWindow, start: number, moov: Box, movie: Movie): number {
  if (movie.extension) return file.size - (moov.end - moov.body);
  const boxes = children(file, { type: 'file', body: start, end: file.size });
  return boxes.reduce((sum, box) => sum + (box.type === 'mdat' ? box.end - box.body : 0), 0);
}

/** MP4, M4A, QuickTime and 3GP. */
export function readMp4(file: FileWindow, start: number, found: Findings): AudioMetadata | VideoMetadata {
  const moov = findMovieBox(file, start);
  const movie = readMovie(file, moov, found);
  const { tracks, extension } = movie;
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
  if (video) return found.asVideo(seconds, file.u16be(video.entry.body + 24), file.u16be(video.entry.body + 26));
  const { sampleRate, bitrate } = soundFormat(file, main);
  return found.asAudio(seconds, bitrate || (mediaBytes(file, start, moov, movie) * 8) / seconds, sampleRate);
}
