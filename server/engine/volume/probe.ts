// The service's way to a medium outside a sync: it puts `QUESTIONS` to one volume process, which all callers share.
import { sep } from 'node:path';
import { Refusal } from '../../refusal';
import { DEFAULT_SETTINGS, type Settings } from '../../settings/settings';
import { POOL_THREADS, VolumeChild, mayLeaveAnother } from './child';
import type { FromChild } from './protocol';
import type { QUESTIONS } from './questions';

/** A request is answered within 2 s. */
const REQUEST_PATIENCE_MS = 1500;

type Questions = typeof QUESTIONS;

interface Asker {
  /** Equal questions share one call. */
  key: string;
  question: string;
  args: unknown[];
  path: string;
  timer?: NodeJS.Timeout;
  resolve(answer: unknown): void;
  reject(error: Error): void;
}

let patienceMs = DEFAULT_SETTINGS.fileTimeoutMs;
let child: VolumeChild | null = null;
const askers = new Set<Asker>();
/** The calls that the child has open, by key. A late one has outlasted an asker. */
const calls = new Map<string, { path: string; isLate: boolean }>();

/** A command line waits as long as a sync would for one call, since a disk may have to spin up. */
export function answerPatiently({ fileTimeoutMs }: Settings): void {
  patienceMs = Math.max(REQUEST_PATIENCE_MS, fileTimeoutMs);
}

/** From now on the questions are those of requests, which cannot wait as a command line can. */
export function answerPromptly(): void {
  patienceMs = REQUEST_PATIENCE_MS;
}

/** Starts the process ahead of the first question, so that it gets ready while the caller does. */
export function startProbe(): VolumeChild {
  return (child ??= new VolumeChild({ message: take, died: ({ cause }) => bury(cause) }));
}

/** Rejects with a Refusal: `not-answering` if the medium is silent, else the question's own. */
export function probe<Q extends keyof Questions>(
  question: Q,
  ...args: Parameters<Questions[Q]>
): ReturnType<Questions[Q]> {
  return new Promise((resolve, reject) => {
    const [path = ''] = args;
    askers.add({ key: JSON.stringify([question, args]), question, args, path, resolve, reject });
    dispatch();
  }) as ReturnType<Questions[Q]>;
}

/** A tool that is slow to name the volume is given up before the question is, so that the medium is not blamed. */
export function probeUuid(path: string): ReturnType<Questions['volumeUuid']> {
  return probe('volumeUuid', path, patienceMs / 2);
}

export function isNotAnswering(error: unknown): boolean {
  return error instanceof Refusal && error.code === 'not-answering';
}

export function notAnswering(path: string): Refusal {
  return new Refusal('not-answering', `The medium at ${path} is not answering. Unplug it and plug it in again.`);
}

/** Hands the process over to a sync, which saves that the start of another. */
export function takeIdleChild(): VolumeChild | null {
  if (calls.size + askers.size > 0) return null;
  const idle = child;
  child = null;
  return idle;
}

/** A question waits behind an open one about the same folder or one above it, so a locked stick takes up one thread. */
function dispatch(): void {
  if (askers.size === 0) return;
  const child = startProbe();
  if (!child.isReady) return;
  for (const asker of askers) {
    const { key, question, args, path } = asker;
    asker.timer ??= setTimeout(() => setImmediate(giveUp, asker), patienceMs);
    const isBehind = [...calls.values()].some((call) => path === call.path || path.startsWith(call.path + sep));
    if (isBehind || calls.size >= POOL_THREADS) continue;
    calls.set(key, { path, isLate: false });
    child.send({ task: 'ask', key, question, args });
  }
}

function take(message: FromChild): void {
  if (message[0] === 'answer' || message[0] === 'refusal') {
    calls.delete(message[1]);
    for (const asker of askers) {
      if (asker.key !== message[1]) continue;
      dismiss(asker);
      if (message[0] === 'answer') asker.resolve(message[2]);
      else asker.reject(new Refusal('bad-path', message[2]));
    }
  }
  dispatch();
}

function giveUp(asker: Asker): void {
  if (!dismiss(asker)) return;
  asker.reject(notAnswering(asker.path));
  const call = calls.get(asker.key);
  if (call) call.isLate = true;
  // Stuck calls must not take the threads that sound media need.
  if ([...calls.values()].filter(({ isLate }) => isLate).length < POOL_THREADS / 2 || !mayLeaveAnother()) return;
  child?.stop();
  child = null;
  calls.clear();
  dispatch();
}

function bury(cause: string): void {
  child = null;
  calls.clear();
  for (const asker of askers) {
    dismiss(asker);
    asker.reject(new Refusal('not-answering', `The process that looks at ${asker.path} failed: ${cause}.`));
  }
}

function dismiss(asker: Asker): boolean {
  clearTimeout(asker.timer);
  return askers.delete(asker);
}
