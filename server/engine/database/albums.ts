// Which tracks of one album name are one album. The answer depends on the tracks alone, never on the order of reading.
import { matchKey } from '../../text/match-key';

/** `CD1`, `Disc 2 - Live`, `Tides (disk 1)`. */
const DISC_FOLDER = /(?:(?<=\/)|[ ._([-]+)(?:cd|dis[ck])[ ._-]*\d[^/]*\/$/i;

export interface Track {
  folderid: number;
  artist: string | null;
  albumArtist: string | null;
  disc: number | null;
  track: number | null;
}

export function isDiscFolder(basepath: string): boolean {
  return DISC_FOLDER.test(basepath);
}

/** The same for all the discs of an album. */
export function homeOf(basepath: string): string {
  return basepath.replace(DISC_FOLDER, '').replace(/\/?$/, '/');
}

/** Whose album a track is on, if the tracks around it say nothing else. No name starts with the line break of a home. */
export function ownerOf({ albumArtist, artist }: Pick<Track, 'albumArtist' | 'artist'>, basepath: string): string {
  return albumArtist ?? artist ?? `\n${homeOf(basepath)}`;
}

/**
 * For the tracks of one album name in one home: the owner of those that name no album artist. It is the album artist
 * of the others, or the only artist, or else the home itself, as for a compilation. Null if each artist keeps their own.
 */
export function sharedOwner(tracks: readonly Track[], home: string): string | null {
  if (areWholeAlbums(tracks)) return null;
  const albumArtists = keysOf(tracks.map(({ albumArtist }) => albumArtist));
  const [owner, other] = albumArtists.length > 0 ? albumArtists : keysOf(tracks.map(({ artist }) => artist));
  return owner !== undefined && other === undefined ? owner : `\n${home}`;
}

function keysOf(names: (string | null)[]): string[] {
  return [...new Set(names.filter((name) => name !== null).map(matchKey))];
}

/** Albums of one name that were copied into one folder: each artist has several tracks, and their numbers collide. */
function areWholeAlbums(tracks: readonly Track[]): boolean {
  const placesByArtist = new Map<string, Set<string>>();
  for (const { folderid, artist, disc, track } of tracks) {
    const key = matchKey(artist ?? '');
    const places = placesByArtist.get(key) ?? new Set();
    placesByArtist.set(key, track === null ? places : places.add(`${folderid} ${disc} ${track}`));
  }
  const places = [...placesByArtist.values()].map((own) => [...own]);
  return places.every((own) => own.length > 1) && new Set(places.flat()).size < places.flat().length;
}
