import fc from 'fast-check';
import { expect, it } from 'vitest';
import { matchKey } from '@/server/text/match-key';
import { resolveEntry } from './resolve-entry';

const FILES = [
  '/a.mp3',
  '/Music/a.mp3',
  '/Music/A.mp3',
  '/Music/a b.flac',
  '/Music/100%.m4a',
  '/Music/x%20y.mp3',
  '/Music/x y.mp3',
  '/Music/e\u0301te\u0301.ogg',
  '/Music/Жуки.wma',
  '/My Music/a.mp3',
  '/Lists/here.mp3',
  '/Lists/AC\\DC.mp3',
  '/Lists/Live: 1.mp3',
  '/Music/café.mp3',
  '/Music/100% b.mp3',
];

function find(wanted: string) {
  return FILES.map((path, index) => ({ fid: index + 1, path })).filter(
    ({ path }) => matchKey(path) === matchKey(wanted),
  );
}

function resolve(text: string) {
  return FILES[resolveEntry(text, '/Lists/', find) - 1] ?? null;
}

it.each([
  ['here.mp3', '/Lists/here.mp3'],
  ['.\\here.mp3', '/Lists/here.mp3'],
  ['..\\Music\\a.mp3', '/Music/a.mp3'],
  ['../Music//./x/../a.mp3', '/Music/a.mp3'],
  ['AC\\DC.mp3', '/Lists/AC\\DC.mp3'],
  ['Live: 1.mp3', '/Lists/Live: 1.mp3'],
  ['file:../Music/a.mp3', '/Music/a.mp3'],
])('finds %s from the playlist’s folder', (text, path) => {
  expect(resolve(text)).toBe(path);
});

it.each([
  '\\Music\\a.mp3',
  'E:\\Music\\a.mp3',
  'e://Music/a.mp3',
  '"C:\\Users\\someone\\Music\\a.mp3"',
  '/home/someone/Music/a.mp3',
  '~/Music/a.mp3',
  '\\\\nas\\share\\Music\\a.mp3',
  'file:///D:/Music/a.mp3',
  'FILE://localhost/Users/someone/Music/a.mp3',
  'file:///D%3A%5CMusic%5Ca.mp3',
])('finds the absolute path %s by its longest ending', (text) => {
  expect(resolve(text)).toBe('/Music/a.mp3');
});

it.each([
  ['../Music/A.mp3', '/Music/A.mp3'],
  ['../Music/a.mp3', '/Music/a.mp3'],
  ['../MUSIC/A.mp3', '/Music/A.mp3'],
  ['../MUSIC/A B.FLAC', '/Music/a b.flac'],
  ['../music/ÉTÉ.ogg', '/Music/e\u0301te\u0301.ogg'],
  ['../Music/жуки.wma', '/Music/Жуки.wma'],
])('matches %s exactly if it can, else in any case and Unicode form', (text, path) => {
  expect(resolve(text)).toBe(path);
});

it.each([
  ['../Music/100%.m4a', '/Music/100%.m4a'],
  ['../Music/x%20y.mp3', '/Music/x%20y.mp3'],
  ['../Music/a%20b.flac', '/Music/a b.flac'],
  ['../Music/100%%20b.mp3', '/Music/100% b.mp3'],
  ['../Music/caf%C3%A9.mp3', '/Music/café.mp3'],
  ['../Music/caf%E9.mp3', '/Music/café.mp3'],
  ['file:///C:/My%20Music/a.mp3', '/My Music/a.mp3'],
])('tries %s as written, then percent-decoded', (text, path) => {
  expect(resolve(text)).toBe(path);
});

it.each([
  'missing.mp3',
  'a.mp3',
  '../Music/',
  'http://radio.example/Music/a.mp3',
  'mms://radio.example/a.mp3',
  '../../a.mp3',
  '../../Music/a.mp3',
  '%2e%2e/%2e%2e/a.mp3',
  '/../a.mp3',
])('leaves %s unresolved', (text) => {
  expect(resolve(text)).toBeNull();
});

it('only ever asks for plain paths within the store', () => {
  const piece = fc.oneof(
    fc.constantFrom('..', '.', '/', '\\', '%', '%2e', '%2F', '%ff', 'C:', 'file:', '"'),
    fc.string(),
  );
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const fid = resolveEntry(pieces.join(''), '/Lists/', (path) => {
        expect(path).toMatch(/^(\/(?!\.\.?(\/|$))[^/]+)+$/);
        return [];
      });
      expect(fid).toBe(0);
    }),
    { seed: 4, numRuns: 2000 },
  );
});
