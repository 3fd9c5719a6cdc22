import { Database } from './driver';
import { expect, test } from 'vitest';
import { Statements } from './statements';

const ADD = 'INSERT INTO things VALUES (?, ?, ?)';

function things() {
  const sql = new Statements(new Database(':memory:'));
  sql.db.exec('CREATE TABLE things (number UNIQUE, name, bytes)');
  return sql;
}

test.each([0, 1, 31, 32, 33, 64, 100])('%i rows are all stored, in order, by the time the call returns', (count) => {
  const sql = things();
  const rows = Array.from({ length: count }, (_, index) => [index, index % 3 ? `'${index}?` : null, Buffer.of(index)]);

  sql.runRows(ADD, rows);

  expect(sql.db.prepare('SELECT * FROM things ORDER BY rowid').raw().all()).toEqual(rows);
});

test('one text gives each shape of row, in any order of asking', () => {
  const sql = things();
  sql.run(ADD, 7, 'seven', null);
  const query = 'SELECT number, name FROM things';

  for (let round = 0; round < 2; round += 1) {
    expect(sql.tuples(query)).toEqual([[7, 'seven']]);
    expect(sql.value(query)).toBe(7);
    expect(sql.all(query)).toEqual([{ number: 7, name: 'seven' }]);
  }
});
