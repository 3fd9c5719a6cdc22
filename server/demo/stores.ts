// What the demo's four stores hold.
import { posix } from 'node:path';
import { WORLD_ALBUMS, albums, type Album } from './albums';
import { makeCover, makePhoto, makeTrack, makeVideo } from './media';

/** Paths from the store's root, each with the way to make its content. */
export type Contents = Map<string, () => Buffer | string>;
type Entry = [path: string, make: () => Buffer | string];

export interface DemoStore {
  folder: string;
  name: string;
  latencyMs: number;
  unreadable: string[];
  /** The share of the metadata pass after which the stick is pulled. */
  pulledAt?: number;
  /** From one round to the next, some files go and others come. */
  contents(round: number): Contents;
}

function albumFiles({ titles, format, ...tags }: Album, root = 'Music'): Entry[] {
  return titles.map((title, index) => [
    `${root}/${tags.artist}/${tags.album}/${String(index + 1).padStart(2, '0')} ${title}.${format}`,
    () => makeTrack(format, { ...tags, title, track: index + 1 }, { seconds: 4 + ((title.length * 7) % 9) }),
  ]);
}

/** Leaves out one album in five and, of the others, one track here and there. Which ones turns with the round. */
function rotating(all: Album[], round: number): Entry[] {
  return all.flatMap((album, index) => {
    const turn = (index + round) % 5;
    return turn === 4 ? [] : albumFiles(album).slice(0, turn === 2 ? -1 : undefined);
  });
}

function photos(folder: string, first: number, count: number): Entry[] {
  return Array.from({ length: count }, (_, offset) => {
    const number = first + offset;
    const dateOriginal = `2024-07-${10 + (number % 18)}T${10 + (number % 9)}:30:00`;
    const photo = { width: 1600, height: 1200, orientation: number % 4 === 0 ? 6 : 1, dateOriginal };
    return [`${folder}/IMG_${String(number).padStart(4, '0')}.jpg`, () => makePhoto('jpg', photo)];
  });
}

function video(path: string, title: string): Entry {
  return [path, () => makeVideo('mp4', { width: 1280, height: 720, seconds: 42, title })];
}

/** Every `step`th track, as a playlist in a folder just below the root would name it. */
function playlistLines(tracks: Entry[], step: number): string[] {
  return tracks.filter((_, index) => index % step === 0).map(([path]) => `../${path}`);
}

function m3u(path: string, lines: string[]): Entry {
  return [path, () => ['#EXTM3U', ...lines, ''].join('\n')];
}

/** One in each album's folder, as a CD ripper leaves them. They make the playlist pass long enough to watch. */
function albumPlaylists(tracks: Entry[]): Entry[] {
  const paths = tracks.map(([path]) => posix.parse(path));
  return [...new Set(paths.map(({ dir }) => dir))].map((folder) => {
    const names = paths.filter(({ dir }) => dir === folder).map(({ base }) => base);
    return m3u(`${folder}/${posix.basename(folder)}.m3u8`, names);
  });
}

function roadTrip(round: number): Contents {
  const tracks = [...rotating(albums(0, 10), round), ...WORLD_ALBUMS.flatMap((album) => albumFiles(album))];
  return new Map([
    ...tracks,
    ...albumPlaylists(tracks),
    ...photos('Photos/Coast road', 1 + round, 8),
    video('Videos/Mountain pass.mp4', 'Mountain pass'),
    m3u('Playlists/Morning commute.m3u8', playlistLines(tracks, 6)),
    m3u('Playlists/Long drive.m3u8', [...playlistLines(tracks, 2), '../Music/Left at home/01 Not copied.mp3']),
  ]);
}

function borrowed(round: number): Contents {
  return new Map(rotating(albums(12, 15), round));
}

function glovebox(round: number): Contents {
  const tracks = rotating(albums(30, 6), round);
  const whole = (format: 'flac' | 'm4a'): Buffer => makeTrack(format, { title: 'Cut short' }, { seconds: 5 });
  return new Map([
    ...tracks,
    ...albumPlaylists(tracks),
    ...albums(36, 1).flatMap((album) => albumFiles(album, 'Old backup')),
    ['New downloads/Empty file.mp3', () => ''],
    ['New downloads/Error page.mp3', () => '<!DOCTYPE html><title>404 Not Found</title>'],
    ['New downloads/Interrupted copy.flac', () => whole('flac').subarray(0, 20)],
    ['New downloads/Interrupted download.m4a', () => whole('m4a').subarray(0, 60)],
    ['New downloads/Half a photo.jpg', () => makeCover(400).subarray(0, 12)],
    ['New downloads/Read me.txt', () => 'Not media, so the sync skips it.\n'],
    m3u('Playlists/From the old laptop.m3u', [...playlistLines(tracks, 5), 'D:\\Music\\Lost\\03 Gone.mp3']),
  ]);
}

function library(round: number): Contents {
  const tracks = rotating(albums(0, 60), round);
  return new Map([
    ...tracks,
    ...albumPlaylists(tracks),
    ...photos('DCIM/100TRIP', 101 + round, 24),
    video('DCIM/101CLIPS/Ferry crossing.mp4', 'Ferry crossing'),
    m3u('Playlists/Everything.m3u8', playlistLines(tracks, 1)),
    m3u('Playlists/Sampler.m3u8', playlistLines(tracks, 12)),
  ]);
}

/** In the order in which they are synced. With two threads, the last two have to wait. */
export const DEMO_STORES: DemoStore[] = [
  { folder: 'road-trip', name: 'Road trip stick', latencyMs: 90, unreadable: [], contents: roadTrip },
  { folder: 'borrowed', name: 'Borrowed stick', latencyMs: 80, unreadable: [], pulledAt: 0.4, contents: borrowed },
  { folder: 'glovebox', name: 'Glovebox stick', latencyMs: 110, unreadable: ['/Old backup/'], contents: glovebox },
  { folder: 'library', name: 'Library SD card', latencyMs: 30, unreadable: [], contents: library },
];
