import { Readable } from 'node:stream';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { Journal } from '../../journal/journal';
import { Refusal } from '../../refusal';
import { logText, plainSync, tempDir } from '../../testing';
import { Imports } from './imports';
import { Spool } from './spool';

test('an import that fills the disk is taken back once there is room', async () => {
  const dir = tempDir();
  const { journal } = Journal.open(join(dir, 'journal.db'), 200);
  const imports = new Imports(journal, new Spool(dir), new AbortController().signal);
  const runs = () => journal.history.runs(undefined, { offset: 0, limit: 1 }).total;
  const full = vi.spyOn(journal, 'assertWritable').mockImplementation(() => {
    if (runs() > 0) throw new Refusal('storage', 'The disk is full.');
  });

  const log = logText(Array.from({ length: 1000 }, (_, index) => plainSync(index + 1)).flat());
  await expect(imports.add(Readable.from([Buffer.from(log)]), { name: 'big', qnx: '7.0' })).rejects.toThrow(/full/);
  expect(runs()).toBeGreaterThan(0);
  full.mockRestore();
  await expect.poll(() => journal.overview.stores).toEqual([]);
  expect(runs()).toBe(0);
  journal.close();
});
