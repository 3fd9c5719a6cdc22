export interface TrackTags {
  title?: string;
  artist?: string;
  albumArtist?: string;
  album?: string;
  genre?: string;
  composer?: string;
  year?: number;
  track?: number;
  disc?: number;
}

export interface Track {
  tags: TrackTags;
  seconds: number;
  /** A JPEG. */
  cover?: Buffer;
}

/** The tags that are set, as text, under the names that a format gives them. */
export function namedTags(tags: TrackTags, names: Partial<Record<keyof TrackTags, string>>): [string, string][] {
  return Object.entries(names).flatMap(([field, name]): [string, string][] => {
    const value = tags[field as keyof TrackTags];
    return value === undefined ? [] : [[name, String(value)]];
  });
}
