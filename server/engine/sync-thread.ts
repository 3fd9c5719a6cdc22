// One operation's thread. It owns the mediastore's database, and leaves the medium to a volume thread.
import { parentPort, workerData } from 'node:worker_threads';
import { Inbox } from './operation/inbox';
import type { Command, Job } from './protocol';
import { giveWay } from './thread-priority';
import { VolumeWorker } from './volume/volume-worker';

const port = parentPort;
if (!port) throw new Error('The sync thread runs only as a worker.');
giveWay();
const inbox = new Inbox((report) => port.postMessage(report));
port.on('message', (command: Command) => inbox.take(command));
// Started before the rest is loaded, so that both threads get ready at once.
const reader = new VolumeWorker(inbox.wake);
void import('./operation/run-operation').then(({ runOperation }) => runOperation(workerData as Job, inbox, reader));
