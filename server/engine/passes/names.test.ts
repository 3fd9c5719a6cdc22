import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { makeTrack } from '@/server/demo/media';
import type { TrackTags } from '@/server/demo/media/track';
import { freshContent, rigStore, tempStore, writeFiles, type RigStore } from '@/server/testing';

const tracks = (tagsByPath: Record<string, TrackTags>) =>
  Object.fromEntries(Object.entries(tagsByPath).map(([path, tags]) => [`${path}.mp3`, makeTrack('mp3', tags)]));

/** The paths of the tracks that share each id. */
const groups = (store: RigStore, name: string) =>
  store.column(
    `SELECT group_concat(substr(basepath, 2) || replace(filename, '.mp3', ''), ' ' ORDER BY basepath, filename)
     FROM audio_metadata JOIN files USING (fid) JOIN folders USING (folderid) GROUP BY ${name}_id ORDER BY 1`,
  );

describe('albums of one name', () => {
  it('are told apart by whose they are', async () => {
    const on =
      (album: string) =>
      (artist?: string, more: TrackTags = {}) => ({ album, artist, ...more });
    const [hits, summer, winter, box, duets, flat, split, bare] = [
      'Hits',
      'Summer',
      'Winter',
      'Box',
      'Duets',
      'Best',
      'Split',
      'Bare',
    ].map(on);
    const store = await rigStore(
      tempStore(
        tracks({
          'Ash/1': hits!('Ash'),
          'Elm/1': hits!('Elm'),
          'Summer/1': summer!('Ash', { track: 1 }),
          'Summer/2': summer!('Elm', { track: 1 }),
          'Summer2/1': summer!('Oak'),
          'Summer2/2': summer!('Yew'),
          'Winter/1': winter!('Ash', { albumArtist: 'Various' }),
          'Winter/2': winter!('Elm'),
          'Winter2/3': winter!('Oak', { albumArtist: 'VARIOUS' }),
          'Box/CD1/1': box!('Ash'),
          'Box/Disc_2/1': box!('Elm'),
          'Duets(CD1)/1': duets!('Ash'),
          'Duets(CD2)/1': duets!('Elm'),
          'Flat/a1': flat!('Ash', { track: 1 }),
          'Flat/a2': flat!('Ash', { track: 2 }),
          'Flat/e1': flat!('Elm', { track: 1 }),
          'Flat/e2': flat!('Elm', { track: 2 }),
          'Here/1': split!('Ash'),
          'There/2': split!('ash', { album: 'SPLIT' }),
          'X/1': bare!(),
          'Y/1': bare!(),
        }),
      ),
    );
    await store.sync();
    const albums = groups(store, 'album');
    expect(albums).toEqual([
      'Ash/1',
      'Box/CD1/1 Box/Disc_2/1',
      'Duets(CD1)/1 Duets(CD2)/1',
      'Elm/1',
      'Flat/a1 Flat/a2',
      'Flat/e1 Flat/e2',
      'Here/1 There/2',
      'Summer/1 Summer/2',
      'Summer2/1 Summer2/2',
      'Winter/1 Winter/2 Winter2/3',
      'X/1',
      'Y/1',
    ]);
    expect(store.value('SELECT count(*) FROM albums WHERE album_id > 1')).toBe(albums.length);
  });

  it('are grouped again when tracks come and go', async () => {
    const root = tempStore(
      tracks({ 'A/CD1/1': { album: 'Hits', artist: 'Ash' }, 'B/1': { album: 'Hits', artist: 'Ash' } }),
    );
    const store = await rigStore(root);
    await store.sync();
    writeFiles(root, tracks({ 'A/CD2/1': { album: 'Hits', artist: 'Elm' } }));
    await store.sync();
    expect(groups(store, 'album')).toEqual(['A/CD1/1 A/CD2/1', 'B/1']);
    rmSync(join(root, 'A/CD2'), { recursive: true });
    await store.sync({ passes: ['files'] });
    expect(groups(store, 'album')).toEqual(['A/CD1/1 B/1']);
  });
});

it('gives a name one row in any letter case or Unicode form, spelled as most of its tracks spell it', async () => {
  const root = tempStore(
    tracks({
      1: { artist: 'THE OWLS', genre: 'jazz' },
      2: { artist: 'The Owls', genre: 'Jazz' },
      3: { artist: 'Rene\u0301e' },
      4: { artist: 'Renée' },
      5: { artist: 'Renée' },
      6: { artist: 'Renee' },
    }),
  );
  const store = await rigStore(root);
  await store.sync();
  expect(groups(store, 'artist')).toEqual(['1 2', '3 4 5', '6']);
  expect(store.content().names).toEqual([[null, 'Renee', 'Renée', 'The Owls'], [null], [null, 'Jazz']]);

  rmSync(join(root, '2.mp3'));
  await store.sync();
  expect(store.content().names![0]).toContain('THE OWLS');
  expect(store.content()).toEqual(await freshContent(root));
});
