import { spawn, type ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import { isMainThread } from 'node:worker_threads';
import { threadEntry } from '../../package-root';
import { REPLY_FD, onMessages, type FromChild, type ToChild } from './protocol';

export const HEAP_MB = 192;
/** How many questions one process can have open in the kernel. */
export const POOL_THREADS = 16;
/** Each keeps some 40 MB until its call returns. */
const MAX_LEFT_BEHIND = 4;
const START_TIMEOUT_MS = 30_000;
/** A killed process that is not stuck in the kernel has gone long before. */
export const EXIT_MS = 1000;
const KEPT_STDERR = 4000;
/** Little outlives a reply, so the collector's helper threads would only take a core from the sync. */
const SMALL_HEAP = [`--max-old-space-size=${HEAP_MB}`, '--max-semi-space-size=4', '--single-threaded-gc'];
/**
 * A short sync is over before optimized code pays for itself. Set in both of its processes, this flag has Node 20's V8
 * optimize only what stays hot, which saves a sync of 10,000 tracks a quarter of its processor time.
 */
export const CHEAP_OPTIMIZING = process.versions.node.startsWith('20.') ? ['--interrupt-budget=1000000'] : [];

export interface Death {
  isOutOfMemory: boolean;
  /** Fit to follow a colon. */
  cause: string;
}

export interface ChildListener {
  message(message: FromChild): void;
  died(death: Death): void;
}

/** This thread's processes that were killed, and have not gone yet. */
const leftBehind = new Set<ChildProcess>();

export function mayLeaveAnother(): boolean {
  return leftBehind.size < MAX_LEFT_BEHIND;
}

/**
 * A volume process, from outside. A thread that waits in the kernel cannot be stopped, and keeps its whole process from
 * exiting; a child can be left behind. It keeps nobody's event loop alive, and ends when its parent does.
 */
export class VolumeChild {
  isReady = false;
  private readonly process: ChildProcess;
  private readonly pipes: Socket[];
  private readonly replies: Socket | undefined;
  private readonly startTimer = setTimeout(() => this.die('it did not start'), START_TIMEOUT_MS);
  private stderr = '';
  private isStopped = false;

  constructor(public listener: ChildListener) {
    this.process = spawn(process.execPath, [...SMALL_HEAP, ...CHEAP_OPTIMIZING, threadEntry('volume-process')], {
      stdio: ['pipe', 'ignore', 'pipe', 'pipe'],
      // It opens no connection, and Node takes as long to load extra certificates as to start.
      env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, UV_THREADPOOL_SIZE: String(POOL_THREADS) },
      windowsHide: true,
    });
    this.process.on('error', (error) => this.die(error.message));
    this.process.on('close', (code, signal) => this.die(`it ended with ${signal ?? `code ${code}`}`));
    this.process.unref();
    // Out of descriptors, it has no pipes, and `error` follows.
    const stdio = (this.process.stdio ?? []) as (Socket | null)[];
    this.pipes = stdio.filter((pipe) => pipe !== null);
    this.replies = stdio[REPLY_FD] ?? undefined;
    // A broken pipe is followed by `close`, which says more.
    for (const pipe of this.pipes) pipe.unref().on('error', () => undefined);
    this.process.stderr?.on(
      'data',
      (bytes: Buffer) => (this.stderr = (this.stderr + String(bytes)).slice(0, KEPT_STDERR)),
    );
    if (this.replies) onMessages<FromChild>(this.replies, (message) => this.take(message));
  }

  send(message: ToChild): void {
    this.process.stdin?.write(`${JSON.stringify(message)}\n`);
  }

  /** While its replies are not read, the process soon waits. */
  holdBack(isHeld: boolean): void {
    if (isHeld) this.replies?.pause();
    else this.replies?.resume();
  }

  /** Does not wait: a process inside a system call may end only when that returns. */
  stop(): void {
    this.isStopped = true;
    clearTimeout(this.startTimer);
    const { process } = this;
    for (const pipe of this.pipes) pipe.destroy();
    if (!process.kill('SIGKILL')) return;
    leftBehind.add(process);
    // Only this thread can collect it, so the thread stays for that. The program as a whole does not.
    process.ref();
    process.once('exit', () => leftBehind.delete(process));
    if (isMainThread) setTimeout(() => process.unref(), EXIT_MS).unref();
  }

  private take(message: FromChild): void {
    if (this.isStopped) return;
    if (message[0] === 'ready') {
      this.isReady = true;
      clearTimeout(this.startTimer);
    }
    this.listener.message(message);
  }

  private die(how: string): void {
    if (this.isStopped) return;
    this.stop();
    const cause = /^\w*Error\b.*/m.exec(this.stderr)?.[0] ?? how;
    this.listener.died({ isOutOfMemory: this.stderr.includes('heap out of memory'), cause });
  }
}
