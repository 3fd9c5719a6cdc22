import { afterAll } from 'vitest';
import { closeRigs } from './engine-rig';
import { closeServers } from './start-server';
import { removeTempDirs } from './temp-store';

// Vitest ends its workers without an `exit` event.
afterAll(async () => {
  await Promise.all([closeServers(), closeRigs()]);
  removeTempDirs();
});
