import type { AudioTag } from '@/lib/media/fields';

/** Vorbis comments, APE, Matroska and QuickTime keys all name their fields in words, and borrow each other's. */
const FIELD_BY_NAME = new Map<string, AudioTag>([
  ['title', 'title'],
  ['artist', 'artist'],
  ['albumartist', 'albumArtist'],
  ['album artist', 'albumArtist'],
  ['album_artist', 'albumArtist'],
  ['album', 'album'],
  ['genre', 'genre'],
  ['composer', 'composer'],
  ['date', 'year'],
  ['year', 'year'],
  ['date_released', 'year'],
  ['date_recorded', 'year'],
  ['tracknumber', 'track'],
  ['track', 'track'],
  ['part_number', 'track'],
  ['discnumber', 'disc'],
  ['disc', 'disc'],
]);

export const LONGEST_FIELD_NAME = 13;

export function fieldNamed(name: string): AudioTag | undefined {
  return FIELD_BY_NAME.get(name.toLowerCase());
}
