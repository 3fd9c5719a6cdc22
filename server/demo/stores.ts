// What the demo's stores hold.
import { posix } from 'node:path';
import { QNX_DEFAULT } from '@/lib/api/audit';
import { MISSED_ALBUMS, WORLD_ALBUMS, albums, type Album } from './albums';
import { makePhoto, makeTrack, makeVideo } from './media';
import { asfObject, makeWma } from './media/asf';
import { makeFlac } from './media/flac';
import type { Track } from './media/track';

/** Paths from the store's root, each with the way to make its content. */
export type Contents = Map<string, () => Buffer | string>;
type Entry = [path: string, make: () => Buffer | string];

export interface DemoStore {
  folder: string;
  name: string;
  latencyMs: number;
  unreadable?: string[];
  /** What befalls the stick once this share of the metadata pass is done. */
  mishap?: { fault: 'pulled' | 'locked'; share: number };
  profile?: string;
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
    m3u('Playlists/Long drive.m3u8', playlistLines(tracks, 2)),
  ]);
}

function glovebox(round: number): Contents {
  const tracks = rotating(albums(30, 6), round);
  const half = (whole: Buffer): Buffer => whole.subarray(0, whole.length >> 1);
  const song = (title: string): Track => ({ tags: { title, artist: 'Quarry Lights' }, seconds: 30 });
  return new Map([
    ...tracks,
    ...albumPlaylists(tracks),
    ...albums(36, 1).flatMap((album) => albumFiles(album, 'Old backup')),
    ['New downloads/Empty file.mp3', () => ''],
    ['New downloads/Error page.mp3', () => '<!DOCTYPE html><title>404 Not Found</title>'],
    ['New downloads/Interrupted copy.flac', () => half(makeFlac(song('Interrupted copy')))],
    [
      'New downloads/Shop purchase.wma',
      () => makeWma(song('Shop purchase'), asfObject('encryption', Buffer.alloc(16))),
    ],
    ['New downloads/Half a photo.jpg', () => half(makePhoto('jpg', { width: 1600, height: 1200 }))],
    ['New downloads/Read me.txt', () => 'Not media, so the sync skips it.\n'],
    m3u('Playlists/From the old laptop.m3u', [...playlistLines(tracks, 5), 'D:\\Music\\Lost\\03 Gone.mp3']),
  ]);
}

/** A unit on its default settings misses the FLAC and Opus albums, one whose name starts with a dot, and one too deep. */
function library(round: number): Contents {
  const tracks = rotating(albums(0, 48), round);
  const playable = tracks.filter(([path]) => !/\.(flac|opus)$/.test(path));
  return new Map([
    ...tracks,
    ...albumPlaylists(playable),
    ...MISSED_ALBUMS.flatMap(([root, album]) => albumFiles(album, root)),
    video('Videos/Ferry crossing.mp4', 'Ferry crossing'),
    m3u('Playlists/Everything.m3u8', playlistLines(playable, 1)),
    m3u('Playlists/Sampler.m3u8', playlistLines(playable, 12)),
  ]);
}

const albumsOnly = (first: number, count: number) => (round: number) => new Map(rotating(albums(first, count), round));

/** In the order in which they are synced. With two threads, the last three have to wait. */
export const DEMO_STORES: DemoStore[] = [
  { folder: 'road-trip', name: 'Road trip stick', latencyMs: 90, contents: roadTrip },
  {
    folder: 'borrowed',
    name: 'Borrowed stick',
    latencyMs: 80,
    mishap: { fault: 'pulled', share: 0.4 },
    contents: albumsOnly(12, 15),
  },
  { folder: 'glovebox', name: 'Glovebox stick', latencyMs: 110, unreadable: ['/Old backup/'], contents: glovebox },
  { folder: 'library', name: 'Library SD card', latencyMs: 200, profile: QNX_DEFAULT, contents: library },
  {
    folder: 'bargain',
    name: 'Bargain stick',
    latencyMs: 80,
    mishap: { fault: 'locked', share: 0.4 },
    contents: albumsOnly(40, 8),
  },
];

/** The stick that a nightly rig syncs on each build. Its files never change, so that its runs are like work. */
export const NIGHTLY_STORE: DemoStore = {
  folder: 'nightly',
  name: 'Nightly rig stick',
  latencyMs: 0,
  contents() {
    const tracks = albums(3, 1).flatMap((album) => albumFiles(album));
    return new Map([...tracks, ...albumPlaylists(tracks)]);
  },
};

/** There are no builds of a unit here, so a latency fault stands for each one's speed. */
export const NIGHTLY_BUILDS = [5, 6, 5, 5, 6, 5, 24, 25, 24, 24].map((latencyMs, index) => ({
  build: 101 + index,
  latencyMs,
}));
