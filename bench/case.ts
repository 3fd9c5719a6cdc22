/** What the cases share. A case is a file bench/NAME.bench.ts that exports `measure`. */
import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { formatCount } from '@/lib/format/numbers';
import { tempDir } from '@/server/testing';
import { writeStick, type StickPlan } from './media';

/** Rows of cells. The first row is the heading. */
export type Table = string[][];

const { values, positionals } = parseArgs({
  options: { stick: { type: 'string' }, small: { type: 'boolean' } },
  allowPositionals: true,
});
export const ASKED_CASES = positionals;

/** A size as it is, or a hundredth of it under `--small`, which shows that a case works and measures nothing. */
export function scaled(size: number): number {
  return values.small ? Math.ceil(size / 100) : size;
}

const TINY_FILES = { coverBytes: 0, seconds: 0.1 };
const STICKS = {
  reference: { tracks: 10_000, perFolder: 12, coverBytes: 80_000, seconds: 5 },
  covers: { tracks: 500, perFolder: 12, coverBytes: 2 << 20, seconds: 5 },
  '10,000 tracks in 1,000 folders': { tracks: 10_000, perFolder: 10, ...TINY_FILES },
  '100,000 tracks in 10,000 folders': { tracks: 100_000, perFolder: 10, ...TINY_FILES },
  '50,000 tracks in one folder': { tracks: 50_000, perFolder: 50_000, ...TINY_FILES },
} satisfies Record<string, StickPlan>;
export const LARGE_STICKS = ['100,000 tracks in 10,000 folders', '50,000 tracks in one folder'] as const;

const made = new Map<string, string>(values.stick === undefined ? [] : [['reference', resolve(values.stick)]]);

/** The folder of a stick, written when first asked for. Cases share it, so they must leave it as it was. */
export function stick(name: keyof typeof STICKS): string {
  const root = made.get(name) ?? writeStick(tempDir(), { ...STICKS[name], tracks: scaled(STICKS[name].tracks) });
  made.set(name, root);
  // Or the system would be writing it to the disk during the first rounds.
  execFileSync('sync');
  return root;
}

export const ROUNDS = 3;
/** Times vary most where clients share the cores with the server. */
export const CONTENDED_ROUNDS = 5;

export async function repeat<T>(rounds: number, trial: () => Promise<T> | T): Promise<T[]> {
  const trials: T[] = [];
  while (trials.length < scaled(rounds)) trials.push(await trial());
  return trials;
}

/** How long the action takes, in milliseconds. */
export async function timed(action: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

export const ms = (value: number): string => `${formatCount(value)} ms`;
export const mb = (value: number): string => `${formatCount(value)} MB`;
export const times = (ratio: number): string => `${ratio.toFixed(2)}×`;
