// The only thread that touches a mediastore. It may block, hang or run out of memory: its sync watches from outside.
import { workerData } from 'node:worker_threads';
import { Gate } from './gate';
import { Gone } from './presence';
import type { Reply, Task, VolumeLink } from './protocol';
import { TaskRunner } from './task-runner';

const link = workerData as VolumeLink;
const gate = new Gate(link);
let runner: TaskRunner | undefined;
let queue = Promise.resolve();

async function run(task: Task): Promise<void> {
  try {
    if (task.task === 'mount') runner = new TaskRunner(link, gate, task);
    else await runner?.run(task);
  } catch (error) {
    if (!(error instanceof Gone)) throw error;
    runner = undefined;
    link.tasks.postMessage(['gone', error.message] satisfies Reply);
  }
}

link.tasks.on('message', (task: Task) => {
  queue = queue.then(() => run(task));
});
