import type { Counts } from '../events/types';

export const NO_COUNTS: Readonly<Counts> = {
  found: 0,
  indexed: 0,
  skipped: 0,
  failed: 0,
  folders: 0,
  files: 0,
  playlists: 0,
  added: 0,
  changed: 0,
  removed: 0,
  unresolved: 0,
};
