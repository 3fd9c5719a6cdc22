// What is read from a media file. The readers' results, the SQL and the API's rows all derive from this table.

export interface Field {
  type: 'text' | 'number';
  /** Its name in the database and in the API, where that differs from its key. */
  column?: string;
  /** It comes from a tag, and is not measured from the content. */
  isTag?: true;
  /** It has a table of its own, such as `artists`, and the track's row holds the id. */
  isName?: true;
  /** A search looks in it. */
  isSearched?: true;
  /** A reader always gives it. */
  isRequired?: true;
}

export const MEDIA_FIELDS = {
  audio: {
    title: { type: 'text', isTag: true, isSearched: true },
    artist: { type: 'text', isTag: true, isSearched: true, isName: true },
    albumArtist: { type: 'text', isTag: true, isSearched: true, column: 'album_artist' },
    album: { type: 'text', isTag: true, isSearched: true, isName: true },
    genre: { type: 'text', isTag: true, isSearched: true, isName: true },
    composer: { type: 'text', isTag: true, isSearched: true },
    year: { type: 'number', isTag: true },
    disc: { type: 'number', isTag: true },
    track: { type: 'number', isTag: true },
    durationMs: { type: 'number', column: 'duration' },
    /** Bits a second. */
    bitrate: { type: 'number' },
    sampleRate: { type: 'number', column: 'samplerate' },
  },
  video: {
    title: { type: 'text', isTag: true, isSearched: true },
    /** As stored, before any rotation. */
    width: { type: 'number' },
    height: { type: 'number' },
    durationMs: { type: 'number', column: 'duration' },
    /** The degrees clockwise to turn it for display. */
    rotation: { type: 'number', isRequired: true },
  },
  photo: {
    /** As stored, before any rotation. */
    width: { type: 'number', isRequired: true },
    height: { type: 'number', isRequired: true },
    /** The Exif value, 1 to 8. */
    orientation: { type: 'number' },
    /** The camera's own clock, which names no zone: `2024-05-01T09:30:00`. */
    dateOriginal: { type: 'text', column: 'date_original' },
  },
} as const satisfies Record<string, Record<string, Field>>;

type Fields = typeof MEDIA_FIELDS;
type Value<F> = F extends { type: 'text' } ? string : number;
type ColumnOf<Key, F> = F extends { column: infer Column extends string } ? Column : Key;

export type MediaKind = keyof Fields;

type Values<Kind extends MediaKind> = {
  -readonly [Key in keyof Fields[Kind]]:
    Value<Fields[Kind][Key]> | (Fields[Kind][Key] extends { isRequired: true } ? never : null);
};

/** What a reader found in a file. */
export type Metadata<Kind extends MediaKind = MediaKind> = { [K in Kind]: { kind: K } & Values<K> }[Kind];

type Columns<Kind extends MediaKind> = {
  -readonly [Key in keyof Fields[Kind] & string as ColumnOf<Key, Fields[Kind][Key]>]: Value<Fields[Kind][Key]> | null;
};

/** The fields of all kinds, by their names in the API. */
export type MediaColumns = Columns<'audio'> & Columns<'video'> & Columns<'photo'>;

export type AudioTag = {
  [Key in keyof Fields['audio']]: Fields['audio'][Key] extends { isTag: true } ? Key : never;
}[keyof Fields['audio']];

export interface NamedField<Kind extends MediaKind = MediaKind> extends Field {
  key: keyof Fields[Kind] & string;
  column: string;
}

export const MEDIA_KINDS = Object.keys(MEDIA_FIELDS) as MediaKind[];

/** In the table's order. */
export function fieldsOf<Kind extends MediaKind>(kind: Kind): NamedField<Kind>[] {
  const fields = Object.entries<Field>(MEDIA_FIELDS[kind]);
  return fields.map(([key, field]) => ({ key: key as NamedField<Kind>['key'], column: key, ...field }));
}

export const AUDIO_TAGS = fieldsOf('audio').flatMap(({ key, isTag }) => (isTag ? [key as AudioTag] : []));
