import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { Statements } from './statements';

test.each([0, 1, 31, 32, 33, 64, 100])('%i rows inserted together are all stored, in order', (count) => {
  const sql = new Statements(new Database(':memory:'));
  sql.db.exec('CREATE TABLE things (number, name, bytes)');
  const rows = Array.from({ length: count }, (_, index) => [index, index % 3 ? `'${index}?` : null, Buffer.of(index)]);

  sql.insertRows('things', rows);

  expect(sql.tuples('SELECT * FROM things ORDER BY rowid')).toEqual(rows);
});
