import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { expect, it } from 'vitest';
import { tempDir } from '../testing';
import { readLibrary } from './read-library';

// SQLite starts a database as an empty file.
const CREATE_AND_SET_ASIDE = `
  const { renameSync, writeFileSync } = require('node:fs');
  const { parentPort, workerData: path } = require('node:worker_threads');
  parentPort.postMessage('started');
  for (let round = 0; ; round += 1) {
    writeFileSync(path, '');
    renameSync(path, path + '.aside-' + (round % 5000));
  }`;

it('answers with an empty library while the database is being created or replaced', async () => {
  const path = join(tempDir(), 'store.db');
  const engine = new Worker(CREATE_AND_SET_ASIDE, { eval: true, workerData: path });
  try {
    await once(engine, 'message');
    for (let round = 0; round < 3000; round += 1) {
      expect(readLibrary(path, { list: 'folders', offset: 0, limit: 1 })).toMatchObject({ folders: [], total: 0 });
    }
  } finally {
    await engine.terminate();
  }
});
