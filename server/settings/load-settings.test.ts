import { join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { tempStore } from '../testing';
import { loadSettings } from './load-settings';
import { DEFAULT_SETTINGS } from './settings';

const load = (content: string | Buffer) => loadSettings(join(tempStore({ 'a.json': content }), 'a.json'));

it('lays a file over the defaults', () => {
  const settings = load('{ "maxThreads": 1, "limits": { "maxDepth": 3 }, "extensions": { "audio": [".MP3", "mp4"] } }');
  expect(settings).toMatchObject({ maxThreads: 1, keepRuns: 200, limits: { maxDepth: 3, maxFiles: 2_000_000 } });
  expect(settings.extensions.audio).toEqual(['mp3', 'mp4']);
  expect(settings.extensions.video).toEqual(DEFAULT_SETTINGS.extensions.video.filter((name) => name !== 'mp4'));
});

it.each([
  ['utf-8', true],
  ['utf-8', false],
  ['utf-16le', true],
  ['utf-16le', false],
  ['utf-16be', true],
  ['utf-32le', true],
  ['windows-1252', false],
])('reads %s (byte-order mark: %s) with any line ends', (encoding, addBOM) => {
  for (const end of ['\n', '\r\n', '\r']) {
    const text = ['{', '\t"extensions": { "audio": ["mp3", "é€"] }', '}', ''].join(end);
    expect(load(iconv.encode(text, encoding, { addBOM })).extensions.audio).toEqual(['mp3', 'é€']);
  }
});

it.each([
  ['{ "maxThread": 1 }', /maxThread\b/],
  ['{ "limits": { "depth": 1 } }', /depth/],
  ['{ "extensions": { "music": [] } }', /music/],
  ['{ "maxThreads": 0 }', /maxThreads/],
  ['{ "autoSync": "no" }', /autoSync/],
  ['{ "limits": { "maxFiles": 1.5 } }', /limits\.maxFiles/],
  ['{ "fallbackEncoding": "klingon" }', /fallbackEncoding/],
  ['{ "extensions": { "audio": ["x"], "video": ["X"] } }', /"x" under two kinds/],
  ['{\r\n "maxThreads": 1,\r\n}', /not JSON at line 2, column 17: a comma with nothing after it/],
  ['{\n "maxThreads": 1\n "keepRuns": 1 }', /line 3, column 2: comma expected/],
  ['{\n // one\n}', /line 2, column 2: JSON has no comments/],
  ['{\n"autoSync": tru }', /line 2, column 13: invalid symbol/],
  ['{ "budgets": { "total": 1 } }', /budgets\.total/],
  ['{ "budgets": { "totalMs": "5" } }', /budgets\.totalMs/],
  ['[]', /object/],
  ['', /empty/],
  [' '.repeat(2 << 20), /larger than 1 MB/],
])('refuses a wrong file, and names the cause (%#)', (content, cause) => {
  expect(() => load(content)).toThrow(cause);
});
