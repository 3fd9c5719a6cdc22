import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { decodeDocument, decodeText, isKnownEncoding } from './decode';

it('keeps the euro sign and curly quotes of windows-1252', () => {
  expect(decodeText(Uint8Array.of(0x93, 0x80, 0xe9, 0x94), 'windows-1252')).toBe('“€é”');
});

it.each([
  ['windows-1251', 'Жуки'],
  ['shift_jis', '夜空'],
  ['gbk', '夜空'],
  ['euc-kr', '바다'],
])('decodes %s', (encoding, text) => {
  expect(isKnownEncoding(encoding)).toBe(true);
  expect(decodeText(iconv.encode(text, encoding), encoding)).toBe(text);
});

it.each(['', 'klingon', 'base64', 'hex', 'constructor', '__proto__'])('does not take %j for an encoding', (name) => {
  expect(isKnownEncoding(name)).toBe(false);
});

it.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'])(
  'recognises %s with and without a mark',
  (encoding) => {
    for (const text of ['{}', '{ "name": "Жуки 一 🎵" }\r\n', '夜空の向こう.mp3']) {
      expect(decodeDocument(iconv.encode(text, encoding, { addBOM: true }), 'windows-1252')).toBe(text);
      expect(decodeDocument(iconv.encode(text, encoding), 'windows-1252')).toBe(text);
    }
  },
);

it.each([
  ['a mark over the declaration', 'windows-1251', 'utf-8', true],
  ['the declaration over the fallback', 'koi8-r', 'koi8-r', false],
  ['UTF-8 over a declaration of UTF-16 that cannot be true', 'utf-16', 'utf-8', false],
  ['the fallback over a declaration of UTF-8 that is not true', 'utf-8', 'windows-1251', false],
  ['UTF-8 over a declaration that is not known', 'klingon', 'utf-8', false],
])('prefers %s', (_, declared, actual, addBOM) => {
  const text = `<?xml version="1.0" encoding="${declared}"?><a>Жуки</a>`;
  expect(decodeDocument(iconv.encode(text, actual, { addBOM }), 'windows-1251')).toBe(text);
});
