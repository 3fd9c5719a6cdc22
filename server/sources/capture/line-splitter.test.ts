import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { LineSplitter } from './line-splitter';

/** Between chunks the splitter is rebuilt from its stored state. */
function split(chunks: (string | Buffer)[], maxLineBytes = 1000) {
  const lines: string[] = [];
  const sink = {
    line: (text: string, number: number) => text !== '' && lines.push(`${number}:${text}`),
    tooLong: (number: number) => lines.push(`${number} is too long`),
  };
  let splitter = new LineSplitter(sink, maxLineBytes);
  for (const chunk of chunks) {
    splitter.push(Buffer.from(chunk));
    splitter = new LineSplitter(sink, maxLineBytes, JSON.parse(JSON.stringify(splitter.state)));
  }
  splitter.end();
  return lines;
}

test('gives the same lines in any encoding, with any line ends, in any chunks', () => {
  // In UTF-16, 上 and 不 hold the bytes of LF and CR.
  const lines = ['the first of the lines', '', 'café 上不 🎵', '', '', 'last'];
  const saved = fc.record({
    encoding: fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'),
    addBOM: fc.boolean(),
    lineEnd: fc.constantFrom('\n', '\r\n', '\r', '\r\r\n', '\r\0\n'),
    closed: fc.boolean(),
    size: fc.integer({ min: 1, max: 40 }),
  });
  fc.assert(
    fc.property(saved, ({ encoding, addBOM, lineEnd, closed, size }) => {
      const bytes = iconv.encode(lines.join(lineEnd) + (closed ? lineEnd : ''), encoding, { addBOM });
      const chunks = Array.from({ length: bytes.length / size + 1 }, (_, n) =>
        bytes.subarray(n * size, (n + 1) * size),
      );
      expect(split(chunks)).toEqual(['1:the first of the lines', '3:café 上不 🎵', '6:last']);
    }),
    { seed: 1, numRuns: 600 },
  );
});

test('a line that is not UTF-8 is read as Windows-1252', () => {
  expect(split([Buffer.from('a price of 5 \x80\n', 'latin1'), 'café\n'])).toEqual(['1:a price of 5 €', '2:café']);
});

test('events appended in another width are still read', () => {
  const [narrow, wide] = ['MMSYNC_EVENT_SHUTDOWN\r\n', Buffer.from('\ufeffMMSYNC_EVENT_NONE\r\n', 'utf16le')];
  expect(split([wide, narrow])).toEqual(['1:MMSYNC_EVENT_NONE', '2:MMSYNC_EVENT_SHUTDOWN']);
  expect(split([narrow, wide.subarray(2)])).toEqual(['1:MMSYNC_EVENT_SHUTDOWN', '2:MMSYNC_EVENT_NONE']);
});

test('a line past the limit is dropped whole, and NULs do not count toward it', () => {
  const long = 'x'.repeat(30);
  expect(split([long, long, long, '\n', Buffer.alloc(500), 'next\n'], 40)).toEqual(['1 is too long', '2:next']);
});
