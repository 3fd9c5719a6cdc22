import fc from 'fast-check';
import { expect, it } from 'vitest';
import { matchKey } from './match-key';

it.each([
  ['Music/A.MP3', 'music/a.mp3'],
  ['E\u0301TE\u0301', 'été'],
  ['ЖУКИ', 'жуки'],
  ['Straße ẞ', 'strasse ss'],
  ['ΟΔΟΣ οδος', 'οδοσ οδοσ'],
  ['\u1107\u1161\u1103\u1161', '바다'],
])('gives %s the stored key %s', (text, key) => {
  expect(matchKey(text)).toBe(key);
});

it('gives every character, alone and in pairs, the key that the full method gives', () => {
  // A sigma sends any text the long way.
  const isSame = (text: string) => `${matchKey(text)}/σ` === matchKey(`${text}/Σ`);
  const characters = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code));
  expect(characters.filter((it) => !isSame(it) || !isSame(`a${it}${it}`) || !isSame(`か${it}가${it}`))).toEqual([]);
});

it('gives a path, or lines of tags, the keys of their parts', () => {
  const name = fc.string({
    unit: fc.oneof(
      fc.constantFrom('Σ', 'ς', 'İ', 'A', '.', '\u0301', '\u0338'),
      fc.string({ unit: 'binary', maxLength: 1 }),
    ),
  });
  fc.assert(
    fc.property(name, name, (folder, file) => {
      expect(matchKey(`/${folder}/${file}`)).toBe(matchKey(`/${folder}/`) + matchKey(file));
      expect(matchKey(`${folder}\n${file}`)).toBe(`${matchKey(folder)}\n${matchKey(file)}`);
    }),
    { seed: 4, numRuns: 2000 },
  );
});
