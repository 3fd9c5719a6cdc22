import { expect, test } from 'vitest';
import { problemRow } from './problems-csv';

const cellOf = (reason: string) =>
  problemRow({ path: '/a', folderid: 1, pass: 2, outcome: 'failed', kind: 'damaged', reason }).replace(
    /^"\/a",metadata,failed,damaged,(.*)\r\n$/s,
    '$1',
  );

test.each([
  ['plain - text', '"plain - text"'],
  ['say "hi", twice\nover', '"say ""hi"", twice\nover"'],
  ['=1+1', `"'=1+1"`],
  ['  +1', `"'  +1"`],
  ['-1', `"'-1"`],
  ['@SUM(A1)', `"'@SUM(A1)"`],
  ['＝1', `"'＝1"`],
  ['\tx', `"'\tx"`],
  ['a;=1\n=2', `"a;'=1\n'=2"`],
])('%j is a cell of text', (text, cell) => expect(cellOf(text)).toBe(cell));
