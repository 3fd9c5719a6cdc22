import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { makeCover, makeTrack, type TrackFormat } from '@/server/demo/media';
import { id3Of } from '@/server/demo/media/id3';
import { mp3Frames, withXing } from '@/server/engine/media/fixtures/audio';

/** Of fifty albums, 35 are MP3, 7 AAC, 5 FLAC, 2 Vorbis and 1 Opus. */
const FORMATS = Object.entries({ mp3: 35, m4a: 7, flac: 5, ogg: 2, opus: 1 }).flatMap(([format, share]) =>
  Array<TrackFormat>(share).fill(format as TrackFormat),
);
const GENRES = ['Ambient', 'Blues', 'Choral', 'Dub', 'Jazz', 'Rock', 'Soul'];
const WORDS = ['Tide', 'Ember', 'Größe', 'Été', 'Снег', '星', 'Gravel', 'Lumen', 'Añil', 'Quarry', 'Fjord'];
const TRACKS_PER_PLAYLIST = 500;

export interface StickPlan {
  tracks: number;
  perFolder: number;
  coverBytes: number;
  seconds: number;
  /** MP3s as an encoder leaves them: 128 kbit/s, behind a Xing header. Otherwise they are as small as can be. */
  isFullSize?: boolean;
}

/** Writes tagged albums, and a playlist of 100 entries for each 500 tracks. The same plan gives the same files. */
export function writeStick(root: string, { tracks, perFolder, coverBytes, seconds, isFullSize }: StickPlan): string {
  const cover = coverBytes > 0 ? makeCover(coverBytes) : undefined;
  const phrase = (n: number): string => `${WORDS[n % WORDS.length]} ${WORDS[(n * 7 + 3) % WORDS.length]}`;
  const frames = Math.round(seconds / 0.024);
  const fullMp3 = isFullSize ? withXing(mp3Frames(128, frames), frames) : null;
  const paths: string[] = [];
  const write = (path: string, content: Buffer | string): void => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  };

  for (let index = 0; index < tracks; index += 1) {
    const [folder, disc] = [Math.floor(index / perFolder), Math.floor(index / 10)];
    const format = FORMATS[(disc * 13) % FORMATS.length] ?? 'mp3';
    const artistOf = (album: number): string => `${phrase(album >> 4)} ${album >> 4}`;
    const tags = {
      title: `${phrase(index)} ${index}`,
      artist: artistOf(disc),
      album: `${phrase(disc)} ${disc}`,
      genre: GENRES[disc % GENRES.length],
      year: 1970 + (disc % 55),
      track: (index % 10) + 1,
    };
    const path = `Music/${artistOf(folder)}/${phrase(folder)} ${folder}/${tags.track} ${tags.title}.${format}`;
    if (fullMp3 && format === 'mp3') write(path, Buffer.concat([id3Of({ tags, seconds, cover }), fullMp3]));
    else write(path, makeTrack(format, tags, { seconds, cover }));
    paths.push(path);
  }
  for (let list = 0; list < tracks / TRACKS_PER_PLAYLIST; list += 1) {
    const entries = Array.from({ length: 100 }, (_, line) => `../${paths[((list * 100 + line) * 7919) % tracks]}\n`);
    write(`Playlists/Mix ${list + 1}.m3u8`, `#EXTM3U\n${entries.join('')}`);
  }
  return root;
}
