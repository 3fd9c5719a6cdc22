import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { Statements } from './statements';

const ADD = 'INSERT INTO things VALUES (?, ?, ?)';

function things() {
  const sql = new Statements(new Database(':memory:'));
  sql.db.exec('CREATE TABLE things (number UNIQUE, name, bytes)');
  return sql;
}

test.each([0, 1, 31, 32, 33, 64, 100])('%i gathered rows are all stored, in order, before the next read', (count) => {
  const sql = things();
  const rows = Array.from({ length: count }, (_, index) => [index, index % 3 ? `'${index}?` : null, Buffer.of(index)]);

  for (const row of rows) sql.gather(ADD, ...row);

  expect(sql.tuples('SELECT * FROM things ORDER BY rowid')).toEqual(rows);
});

test('gathered rows belong to the transaction that was open', () => {
  const sql = things();
  for (const [number, end] of ['COMMIT', 'ROLLBACK', 'COMMIT'].entries()) {
    sql.run('BEGIN');
    sql.gather(ADD, number, null, null);
    sql.run(end);
  }

  expect(sql.column('SELECT number FROM things')).toEqual([0, 2]);
});

test('a gathered row that fails stops the commit, and is not tried again', () => {
  const sql = things();
  sql.run('BEGIN');
  for (const number of [1, 2, 2]) sql.gather(ADD, number, null, null);

  expect(() => sql.run('COMMIT')).toThrow(/UNIQUE/);
  expect(sql.db.inTransaction).toBe(true);
  expect(sql.column('SELECT number FROM things')).toEqual([]);
});
