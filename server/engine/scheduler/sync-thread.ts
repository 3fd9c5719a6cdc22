// One operation's thread. It owns the mediastore's database, and leaves the medium to a volume process.
import { constants, getPriority, setPriority } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import { Inbox } from '../operation/inbox';
import type { Command, Job } from '../protocol';
import { runOperation } from './run-operation';

/** Enough for other threads to go first, and little enough that a busy machine does not starve a sync. */
const NICENESS = 5;

/** Lowers this thread, and the processes that it starts. Only Linux has a priority for each thread. */
function giveWay(): void {
  if (process.platform !== 'linux') return;
  try {
    setPriority(Math.min(getPriority() + NICENESS, constants.priority.PRIORITY_LOW));
  } catch {
    // A sandbox may forbid it, and the sync is none the worse.
  }
}

const port = parentPort;
if (!port) throw new Error('The sync thread runs only as a worker.');
giveWay();
const inbox = new Inbox((report) => port.postMessage(report));
port.on('message', (command: Command) => inbox.take(command));
void runOperation(workerData as Job, inbox).then(() => port.unref());
