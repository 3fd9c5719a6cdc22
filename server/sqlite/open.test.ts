import { spawnSync } from 'node:child_process';
import { copyFileSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { PACKAGE_ROOT } from '../package-root';
import { tempDir, tempStore } from '../testing';
import { Database } from './driver';
import { assertFormat, openDatabase, type Format, type Sqlite } from './open';

const FORMAT: Format = { name: 'test database', applicationId: 7, migrations: ['CREATE TABLE things (name)'] };
const OPTIONS = { verify: true, busyMs: 0 };
const filesIn = (dir: string) => readdirSync(dir).map((name) => [name, readFileSync(join(dir, name))]);

/** The files as a kill would leave them, with the last commits in the log alone. */
function leftOpen(open: (path: string) => Sqlite) {
  const [path, dir] = [join(tempDir(), 'a.db'), tempDir()];
  const db = open(path);
  for (const suffix of ['', '-wal']) copyFileSync(path + suffix, join(dir, `a.db${suffix}`));
  db.close();
  return dir;
}

describe('a file that is not known to be ours', () => {
  const fileOf = (content: string | Buffer) => () => {
    const dir = tempDir();
    writeFileSync(join(dir, 'a.db'), content);
    return dir;
  };
  const foreign = (script: string) => () => leftOpen((path) => new Database(path).exec(script));

  it.each([
    ['a line of text', fileOf('x')],
    ['a page of zeros', fileOf(Buffer.alloc(4096))],
    ['a database with all in its log', foreign('PRAGMA journal_mode = WAL; CREATE TABLE notes (text)')],
    [
      'a database with some in its log',
      foreign('CREATE TABLE a (b); PRAGMA journal_mode = WAL; INSERT INTO a VALUES (1)'),
    ],
  ])('is refused untouched: %s', (_, make) => {
    const dir = make();
    const before = filesIn(dir);
    expect(() => assertFormat(join(dir, 'a.db'), FORMAT)).toThrow(/a\.db is .*not a Syncscope test database/);
    expect(filesIn(dir)).toEqual(before);
  });
});

it('knows a database of ours that was never closed', () => {
  const dir = leftOpen((path) => openDatabase(path, FORMAT, OPTIONS));
  expect(() => assertFormat(join(dir, 'a.db'), FORMAT)).not.toThrow();
});

it('migrates by SQL and by code in one transaction', () => {
  const path = join(tempDir(), 'a.db');
  openDatabase(path, FORMAT, OPTIONS).close();
  const add = (db: Sqlite) => void db.exec("INSERT INTO things VALUES ('one')");
  const withSteps = (...steps: Format['migrations']) => ({ ...FORMAT, migrations: [...FORMAT.migrations, ...steps] });

  expect(() => openDatabase(path, withSteps(add, 'NOT SQL'), OPTIONS)).toThrow(/syntax/);
  const db = openDatabase(path, withSteps(add), OPTIONS);
  expect(db.prepare('SELECT name, user_version FROM things, pragma_user_version').all()).toEqual([
    { name: 'one', user_version: 2 },
  ]);
  db.close();
});

// A limit on the size of files reaches SQLite as a quota does: as a failed write, with no ENOSPC.
it.skipIf(process.platform === 'win32')('tells a used-up quota from other write errors', () => {
  const root = tempStore({ 'long.m3u': `${'a name that is not there '.repeat(8)}.mp3\n`.repeat(5000) });
  const args = [process.execPath, join(PACKAGE_ROOT, 'dist/syncscope.cjs'), 'sync', root, '--data', tempDir()];
  const { status, stdout } = spawnSync('bash', ['-c', 'ulimit -f 1500; exec "$@"', '-', ...args], { encoding: 'utf8' });
  expect([status, stdout]).toEqual([1, expect.stringMatching(/stores.*quota/)]);
});
