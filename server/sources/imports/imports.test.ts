import { Readable } from 'node:stream';
import { expect, test, vi } from 'vitest';
import { Refusal } from '../../refusal';
import { Service } from '../../service/service';
import { DEFAULT_SETTINGS } from '../../settings/settings';
import { logText, plainSync, tempDir } from '../../testing';
import { UnitFolders } from '../unit-folders/unit-folders';
import { Imports } from './imports';

test('an import that fills the disk is taken back once there is room', async () => {
  const service = Service.open({ dataDir: tempDir(), settings: DEFAULT_SETTINGS });
  const { journal } = service;
  const imports = new Imports(service, { qnx: '7.0', terms: {} }, new UnitFolders(journal));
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
  await service.close();
});
