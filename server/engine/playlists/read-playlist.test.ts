import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { makeTrack } from '@/server/demo/media';
import { memorySource } from '../media/file-window';
import { sparseSource } from '../media/fixtures/read-bytes';
import type { ByteSource } from '../media/types';
import { MAX_PLAYLIST_BYTES, readPlaylist } from './read-playlist';
import type { ParsedPlaylist } from './types';

const GB = 1024 ** 3;

function read(extension: string, content: string | Buffer | ByteSource, options = {}) {
  const source = typeof content === 'string' || Buffer.isBuffer(content) ? memorySource(Buffer.from(content)) : content;
  return readPlaylist(source, { extension, fallbackEncoding: 'windows-1252', maxEntries: 1000, ...options });
}

async function texts(...args: Parameters<typeof read>) {
  return ((await read(...args)) as ParsedPlaylist).entries.map((entry) => entry.text);
}

/** Each names itself "Mix", and has its two entries on lines 3 and 5. */
const M3U = ['#EXTM3U', '#PLAYLIST:Mix', '  Жук & Co.mp3\t', '', '..\\b.mp3', '#EXTINF:5,unused'];
const LINES = {
  m3u: M3U,
  m3u8: M3U,
  pls: ['[playlist]', 'PlaylistName=Mix', ' file1 = Жук & Co.mp3 ', 'Title1=A', 'File2=..\\b.mp3', 'NumberOfEntries=9'],
  wpl: [
    '<?wpl version="1.0"?>',
    '<smil><head><title>Mix</title></head><body><seq>',
    '<media src="Жук &amp; Co.mp3"/>',
    '',
    "<media tid='>' src='..\\b.mp3'></media>",
    '</seq></body></smil>',
  ],
  asx: [
    '<ASX version="3.0"><Title>Mix</Title>',
    '<Entry><TITLE>A</TITLE>',
    '<Ref HREF = "Жук & Co.mp3"/><ref href="spare.mp3"/>',
    '</ENTRY><entry>',
    '<REF href=..\\b.mp3 /></Entry></asx>',
  ],
  b4s: [
    '<WinampXML><playlist num_entries="2" label="Mix">',
    '',
    '<entry Playstring="Жук &amp; Co.mp3"><Name>A</Name>',
    '</entry>',
    '<entry Playstring="..\\b.mp3"/></playlist></WinampXML>',
  ],
  rmp: [
    '<PACKAGE><TITLE>Mix</TITLE><SERVER><LOCATION>%f</LOCATION></SERVER><TRACKLIST>',
    '<TRACK><TITLE>A</TITLE><URL>http://shop.example/1</URL>',
    '<FILENAME>Жук &amp; Co.mp3</FILENAME></TRACK>',
    '<TRACK><FILENAME></FILENAME>',
    '<URL>..\\b.mp3</URL></TRACK></TRACKLIST></PACKAGE>',
  ],
  xspf: [
    '<playlist xmlns="http://xspf.org/ns/0/"><location>self.xspf</location>',
    '<title>Mix</title><trackList><track><title>A</title>',
    '<location>&#1046;&#x443;к <![CDATA[&]]> Co.mp3</location></track>',
    '<!-- <track><location>no.mp3</location></track> -->',
    '<track><location> ..\\b.mp3 </location><location>spare.mp3</location></track></trackList></playlist>',
  ],
};

const ALIASES = { zpl: ['<?zpl version="2.0"?>', ...LINES.wpl.slice(1)], wax: LINES.asx, wvx: LINES.asx };

describe.each(Object.entries({ ...LINES, ...ALIASES }))('%s', (extension, lines) => {
  const entries = [
    { text: 'Жук & Co.mp3', line: 3 },
    { text: '..\\b.mp3', line: 5 },
  ];

  it.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be', 'windows-1251'])(
    'is the same in %s, with any mark and line end',
    async (encoding) => {
      for (const addBOM of [true, false]) {
        for (const lineEnd of ['\n', '\r', '\r\n']) {
          const content = iconv.encode(lines.join(lineEnd), encoding, { addBOM });
          expect(await read(extension, content, { fallbackEncoding: 'windows-1251' })).toEqual({
            kind: 'playlist',
            name: 'Mix',
            entries,
            cut: null,
          });
        }
      }
    },
  );

  it('is cut only when it has more entries than the limit', async () => {
    expect(await read(extension, lines.join('\n'), { maxEntries: 2 })).toMatchObject({ entries, cut: null });
    expect(await read(extension, lines.join('\n'), { maxEntries: 1 })).toMatchObject({
      entries: [entries[0]],
      cut: expect.stringContaining('maxPlaylistEntries'),
    });
  });

  it('is read by its content under the name of another format', async () => {
    expect(await read(extension === 'm3u' ? 'pls' : 'm3u', lines.join('\n'))).toMatchObject({ entries });
  });

  it('may be empty', async () => {
    expect(await read(extension, '')).toEqual({ kind: 'playlist', name: null, entries: [], cut: null });
  });

  it.each([
    [Buffer.alloc(9000, 0xff), 'binary data'],
    [makeTrack('mp3', { title: 'A' }), 'binary data'],
    ['<!DOCTYPE html>\n<html><title>404</title></html>', 'web page'],
  ])('is refused when it holds something else (%#)', async (content, words) => {
    expect(await read(extension, content)).toEqual({ kind: 'damaged', reason: expect.stringContaining(words) });
  });

  it('gives a sane result for any corruption', async () => {
    const pieces = [
      '<',
      '>',
      '"',
      "'",
      '&#',
      '<!--',
      '<![CDATA[',
      '<!',
      '=',
      '\r',
      '\n',
      '\0',
      '\xff\xfe',
      '&#x110000;',
      '<?xml encoding="x"?>',
    ];
    const edits = fc.array(fc.tuple(fc.nat(300), fc.nat(9), fc.oneof(fc.constantFrom(...pieces), fc.string())));
    await fc.assert(
      fc.asyncProperty(edits, async (changes) => {
        let text = Buffer.from(lines.join('\n')).toString('latin1');
        for (const [at, removed, piece] of changes) text = text.slice(0, at) + piece + text.slice(at + removed);
        const result = await read(extension, Buffer.from(text, 'latin1'));
        if (result.kind === 'damaged') return void expect(result.reason).toMatch(/^It .*\.$/);
        for (const entry of result.entries) {
          expect(entry.text).toMatch(/^\S/);
          expect(entry.line).toBeLessThanOrEqual(text.split(/[\r\n]/).length);
        }
      }),
      { seed: 4, numRuns: 300 },
    );
  });
});

describe('lines', () => {
  it('judges the encoding of each line alone', async () => {
    const content = Buffer.concat([
      Buffer.from('Жук.mp3\r'),
      Buffer.from('café.mp3\n', 'latin1'),
      Buffer.from('é.mp3'),
    ]);
    expect(await texts('m3u', content)).toEqual(['Жук.mp3', 'café.mp3', 'é.mp3']);
  });

  it('does not count comments against the limit', async () => {
    expect(await read('m3u', '# a.mp3\n# b.mp3\nc.mp3', { maxEntries: 1 })).toMatchObject({ cut: null });
  });

  it('keeps repeats, streams and a line with # that may name a file', async () => {
    const entries = ['a.mp3', 'a.mp3', 'http://radio.example/live', '#1 Drift.mp3'];
    expect(await texts('m3u', `${entries.join('\n')}\n# no file\n#EXTINF:5,b.mp3\n#../../b.mp3\n\x1a`)).toEqual(
      entries,
    );
  });

  it('orders a PLS by its numbers', async () => {
    expect(await texts('pls', '[playlist]\nFile10=c\nFile2=b\nFile1=a')).toEqual(['a', 'b', 'c']);
  });

  it('keeps the entries before a part that was never written', async () => {
    expect(await texts('m3u', `a.mp3\n${'\0'.repeat(9000)}\nb.mp3`)).toEqual(['a.mp3', 'b.mp3']);
  });
});

describe('XML', () => {
  it('follows its declaration before the fallback encoding', async () => {
    const content = iconv.encode(
      '<?xml version="1.0" encoding="Shift_JIS"?><smil><media src="夜空.mp3"/></smil>',
      'sjis',
    );
    expect(await texts('wpl', content)).toEqual(['夜空.mp3']);
  });

  it('is read with a stray NUL anywhere', async () => {
    const text = '<?wpl version="1.0"?><smil><title>A</title><media src="a.mp3"/></smil>';
    for (let at = 0; at <= text.length; at++) {
      expect(await texts('wpl', `${text.slice(0, at)}\0${text.slice(at)}`)).toEqual(['a.mp3']);
    }
  });

  it('neither loads nor expands a declared entity', async () => {
    const doctype = `<!DOCTYPE smil [<!ENTITY a SYSTEM "other.txt"><!ENTITY b "&a;&a;<media src='x'/>">]>`;
    expect(await texts('wpl', `${doctype}<smil><media src="&a;&b;&lt;&amp;lt;"/></smil>`)).toEqual(['&a;&b;<&lt;']);
  });

  it('reads on after a quote that is never closed', async () => {
    expect(await texts('asx', '<asx><ref href="a.mp3/>\n<ref href="b.mp3"/>\n<ref href="c.mp3"/></asx>')).toEqual([
      'a.mp3',
      'b.mp3',
      'c.mp3',
    ]);
  });
});

describe('a playlist of 1 GB', () => {
  it.each([
    ['m3u', '', '../Music/a.mp3\n', 1000, 'maxPlaylistEntries'],
    ['m3u', 'é.mp3\n', 'é', 1, '32 MB'],
    ['m3u', '', '\n', 0, '32 MB'],
    ['wpl', '<smil><media src="a"/><media src="', 'a', 1, '32 MB'],
    ['xspf', '<playlist>', '<', 0, '32 MB'],
  ])('is cut at a stated limit (%s, %j then %j)', async (extension, head, filler, count, limit) => {
    const source = sparseSource(Buffer.from(head), GB, undefined, filler);
    const playlist = (await read(extension, source)) as ParsedPlaylist;
    expect(playlist.cut).toContain(limit);
    expect(playlist.entries).toHaveLength(count);
    expect(playlist.entries.map((entry) => entry.text).join()).not.toContain('Ã');
    expect(source.bytesRead).toBeLessThanOrEqual(MAX_PLAYLIST_BYTES);
  });

  it('is refused at once if it is all NULs', async () => {
    const source = sparseSource(Buffer.alloc(0), GB);
    expect(await read('m3u', source)).toMatchObject({ kind: 'damaged' });
    expect(source.bytesRead).toBeLessThan(1024 * 1024);
  });
});

it.each([
  ['wpl', '<smil><media src="a.mp3"/><media src="b.m'],
  ['asx', '<ASX><ENTRY><REF HREF="a.mp3"/></ENTRY>'],
  ['xspf', '<playlist><trackList><track><location>a.mp3</location></track><tr'],
])('says that a cut-off %s is cut, and keeps the entries that it has', async (extension, text) => {
  const cut = expect.stringContaining('cut off');
  expect(await read(extension, text)).toMatchObject({ entries: [{ text: 'a.mp3' }], cut });
});
