import { MessageChannel, Worker, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { threadEntry } from '../../package-root';
import { SLOT, type Conditions, type Reply, type Task, type VolumeLink } from './protocol';

export const READER_HEAP_MB = 192;

/** A volume thread, from outside. */
export class VolumeWorker {
  /** Why the thread died, once it has. */
  death: Error | null = null;
  private readonly shared = new Int32Array(new SharedArrayBuffer(4 * Object.keys(SLOT).length));
  private readonly tasks: MessagePort;
  private readonly conditions: MessagePort;
  private readonly worker: Worker;
  private readonly received: Reply[] = [];

  constructor(onNews: () => void) {
    const tasks = new MessageChannel();
    const conditions = new MessageChannel();
    this.tasks = tasks.port1;
    this.conditions = conditions.port1;
    this.worker = new Worker(threadEntry('volume-thread'), {
      workerData: { shared: this.shared, tasks: tasks.port2, conditions: conditions.port2 } satisfies VolumeLink,
      transferList: [tasks.port2, conditions.port2],
      resourceLimits: { maxOldGenerationSizeMb: READER_HEAP_MB, maxYoungGenerationSizeMb: 8 },
    });
    this.tasks.on('message', (reply: Reply) => {
      this.received.push(reply);
      onNews();
    });
    const die = (error: Error): void => {
      this.death ??= error;
      onNews();
    };
    this.worker.on('error', die);
    this.worker.on('exit', (code) => die(new Error(`it exited with code ${code}`)));
  }

  /** Odd while a file is being read, and different for each file. */
  get beat(): number {
    return Atomics.load(this.shared, SLOT.beat);
  }

  send(task: Task): void {
    this.tasks.postMessage(task);
  }

  impose(conditions: Conditions): void {
    this.conditions.postMessage(conditions);
    this.add(SLOT.conditions, 1);
  }

  /** The next reply. When there is none, all that the thread has sent have been taken. */
  take(): Reply | undefined {
    return this.received.shift() ?? (receiveMessageOnPort(this.tasks)?.message as Reply | undefined);
  }

  tookEntries(count: number): void {
    this.add(SLOT.backlog, -count);
  }

  /** Does not wait: a thread inside a system call ends only when that returns. */
  stop(): void {
    void this.worker.terminate();
    this.tasks.close();
    this.conditions.close();
  }

  private add(slot: number, amount: number): void {
    Atomics.add(this.shared, slot, amount);
    Atomics.notify(this.shared, slot);
  }
}
