import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { threadEntry } from '../package-root';
import { Refusal } from '../refusal';
import type { LibraryAnswer, LibraryQuery, LibraryReply, LibraryRequest } from './types';

const MAX_WAITING = 200;
const IDLE_MS = 30_000;

/** Browses and searches the stores' databases and the runs' problems, off the server's thread. */
export class Library {
  // A search reads every row, and browsing should not have to wait for it.
  private readonly browsing = new QueryThread('always');
  private readonly searching = new QueryThread('on demand');

  /** A query whose `signal` aborts while it waits is never run: each key typed in a search box drops the one before. */
  ask(database: string | undefined, query: LibraryQuery, signal?: AbortSignal): Promise<LibraryAnswer> {
    return ('q' in query && query.q ? this.searching : this.browsing).ask({ database, query }, signal);
  }

  async close(): Promise<void> {
    await Promise.all([this.browsing.stop(), this.searching.stop()]);
  }
}

/** Answers one query at a time. */
class QueryThread {
  private worker: Worker | null = null;
  private queue: Promise<unknown> = Promise.resolve();
  private waiting = 0;
  private idleTimer: NodeJS.Timeout | undefined;

  /** Starting a thread in mid-sync takes longer than most queries do, and keeping one costs memory. */
  constructor(private readonly runs: 'always' | 'on demand') {
    // If it cannot start, the first real query says why.
    const nothing = { database: undefined, query: { list: 'folders', offset: 0, limit: 1 } } as const;
    if (runs === 'always') this.ask(nothing).catch(() => undefined);
  }

  async ask(request: LibraryRequest, signal?: AbortSignal): Promise<LibraryAnswer> {
    if (this.waiting >= MAX_WAITING) {
      throw new Refusal('too-many', `${MAX_WAITING} library queries are waiting already. Try again shortly.`);
    }
    this.waiting += 1;
    clearTimeout(this.idleTimer);
    const answer = this.queue.then(() => this.run(request, signal));
    this.queue = answer.catch(() => undefined);
    try {
      return await answer;
    } finally {
      if (--this.waiting === 0 && this.runs === 'on demand')
        this.idleTimer = setTimeout(() => void this.stop(), IDLE_MS).unref();
    }
  }

  async stop(): Promise<void> {
    const { worker } = this;
    this.worker = null;
    await worker?.terminate();
  }

  private async run(request: LibraryRequest, signal?: AbortSignal): Promise<LibraryAnswer> {
    if (signal?.aborted) throw new Refusal('bad-request', 'The connection closed before the query ran.');
    const worker = (this.worker ??= new Worker(threadEntry('library-thread'), {
      resourceLimits: { maxYoungGenerationSizeMb: 4 },
    }));
    worker.postMessage(request);
    const [reply] = (await once(worker, 'message').catch((error: unknown) => {
      this.worker = null;
      throw error;
    })) as [LibraryReply];
    if ('refusal' in reply) throw new Refusal(reply.refusal.code, reply.refusal.message);
    return reply.answer;
  }
}
