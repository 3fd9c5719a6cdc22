// One operation's thread. It owns the mediastore's database, and leaves the medium to a volume thread.
import { parentPort, workerData } from 'node:worker_threads';
import { Inbox } from './operation/inbox';
import type { Standing } from './protocol';
import { giveWay } from './thread-priority';
import { VolumeWorker } from './volume/volume-worker';

if (!parentPort) throw new Error('The sync thread runs only as a worker.');
if ((workerData as Standing) === 'background') giveWay();
const inbox = new Inbox(parentPort);
// Started before the rest is loaded, so that both threads get ready at once.
const reader = new VolumeWorker(inbox.wake);
void import('./operation/run-operation').then(async ({ runOperation }) => {
  await runOperation(await inbox.job(), inbox, reader);
  inbox.close();
});
