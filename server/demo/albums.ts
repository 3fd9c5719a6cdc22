import type { TrackFormat } from './media';

export interface Album {
  artist: string;
  album: string;
  genre: string;
  year: number;
  format: TrackFormat;
  titles: string[];
}

const words = (text: string): string[] => text.split(',').map((word) => word.trim());

const BANDS = words(`Amber Causeway, Brass Meridian, Cinder Atlas, Dune Telegraph, Eleventh Ferry, Fathom Orchard,
  Gravel Choir Union, Harbour Static, Isobar Quartet, Juniper Relay, Kiln & Kettle, Lantern Freight, Moss Cartography,
  Northbound Moths, Ochre Signal Box, Paper Viaduct, Quarry Lights, Rust Belt Herons, Slow Semaphore, The Tidal Clerks`);
const GENRES = words('Indie, Electronic, Jazz, Folk, Rock, Ambient, Soul');
const FORMATS: TrackFormat[] = ['mp3', 'm4a', 'mp3', 'flac', 'mp3', 'ogg', 'm4a', 'opus', 'mp3', 'wma', 'flac'];
// The two lengths share no factor, so that every pair comes up before one repeats.
const FIRST_WORDS = words(`Night, Coastal, Second, Hollow, Winter, Copper, Distant, Open, Last, Quiet, Electric, Low,
  Northern, Borrowed, Salt, Early, Glass, Empty, Long, Silver, Inland, Velvet, Blue`);
const SECOND_WORDS = words(`Drift, Junction, Weather, Mile, Signals, Harbour, Detour, Horizon, Tunnel, Lanterns, Gear,
  Crossing, Radio, Summit, Traffic, Compass, Rain, Motel, Bridges, Valley, Engine, Postcards, Daylight, Ferry, Roads,
  Overpass, Orchard, Mirror, Tide`);

/** Names beyond ASCII, which a head unit's fonts and search have to cope with. */
export const WORLD_ALBUMS: Album[] = [
  {
    artist: '夜行バス楽団',
    album: '海沿いの信号',
    genre: 'J-Pop',
    year: 2019,
    format: 'm4a',
    titles: words('始発, 雨の交差点, トンネルの向こう, 灯台, 遠回り, 終点'),
  },
  {
    artist: 'Северный Светофор',
    album: 'Зимняя трасса',
    genre: 'Rock',
    year: 2014,
    format: 'mp3',
    titles: words('Первый снег, Дальний свет, Переезд, Объезд, Тёплый мотор, Рассвет'),
  },
  {
    artist: 'Οι Χάρτινοι Φάροι',
    album: 'Παραλιακή οδός',
    genre: 'Folk',
    year: 2021,
    format: 'flac',
    titles: words('Λιμάνι, Μελτέμι, Στροφές, Νυχτερινό πλοίο, Επιστροφή'),
  },
  {
    artist: 'Küstenstraßen-Kapelle',
    album: 'Über die Brücke',
    genre: 'Jazz',
    year: 2017,
    format: 'ogg',
    titles: words('Frühnebel, Fähre um fünf, Große Kurve, Raststätte, Rückweg'),
  },
];

const SLOW_SEMAPHORE = { artist: 'Slow Semaphore', genre: 'Ambient', year: 2020, format: 'mp3' } as const;

/** Each under its folder. A unit passes over the first for the dot in its name, and the second for its depth. */
export const MISSED_ALBUMS: [root: string, album: Album][] = [
  ['Music', { ...SLOW_SEMAPHORE, album: '...And Onward', titles: words('Moonlit Toll Road, Fog Lamps, Layby') }],
  [
    'Backup/Old laptop/Users/Shared/Documents/My Music/Imported',
    { ...SLOW_SEMAPHORE, album: 'Ring Road Sessions', titles: words('Buried Treasure, Slip Road') },
  ],
];

function pick<T>(list: readonly T[], index: number): T {
  return list[index % list.length] as T;
}

function phrase(index: number): string {
  return `${pick(FIRST_WORDS, index)} ${pick(SECOND_WORDS, index)}`;
}

/** Invented albums, three to a band. The same numbers always give the same albums. */
export function albums(first: number, count: number): Album[] {
  return Array.from({ length: count }, (_, offset) => {
    const number = first + offset;
    const band = Math.floor(number / 3);
    return {
      artist: pick(BANDS, band),
      album: phrase(number * 7),
      genre: pick(GENRES, band),
      year: 1998 + ((band * 5) % 17) + (number % 3) * 3,
      format: pick(FORMATS, number),
      titles: Array.from({ length: 7 + ((number * 5) % 6) }, (_, track) => phrase(number * 13 + track * 31 + 1)),
    };
  });
}
