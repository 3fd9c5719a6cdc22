import { afterAll } from 'vitest';
import { closeServers } from './start-server';
import { removeTempDirs } from './temp-store';

// Vitest ends its workers without an `exit` event.
afterAll(async () => {
  await closeServers();
  removeTempDirs();
});
