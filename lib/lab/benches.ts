// What a wall answers, and how its screen orders and filters the benches.
import type { Page } from '../api/responses';
import type { RunResult } from '../api/trends';
import type { Condition } from '../run/status';
import { isTroubled, rankOf } from '../run/worst-first';
import type { BenchStore } from './messages';

export const OFFLINE_AFTER_MS = 10_000;

export interface Bench {
  name: string;
  online: boolean;
  /** How long ago an offline bench was last heard. */
  silentMs: number | null;
  /** Null until a message of its own has been read. */
  url: string | null;
  problem: string | null;
  /** Worst first. Of an offline bench, as they last were. */
  stores: BenchStore[];
}

/** GET /api/benches, worst first */
export interface BenchesResponse {
  benches: Bench[];
  /** What is wrong with the lab as a whole, as sentences. */
  problems: string[];
  version: string;
}

export type BenchRun = RunResult & { bench: string; journal: string };

/** GET /api/benches/:name/runs, newest first */
export interface BenchRunsResponse extends Page {
  runs: BenchRun[];
}

/** One bench's runs of one kind of work. Benches differ in speed, so each is searched for steps by itself. */
export interface BenchTrend {
  bench: string;
  runs: number;
  /** That of its newest run. */
  verdict: RunResult['verdict'];
  /** Of the whole sync, over its last five runs that have a time. */
  medianMs: number | null;
  headline: string;
  /** The direction of the step that the headline tells. */
  step: 'slower' | 'faster' | null;
}

/** GET /api/trends?work=&bench= on a wall */
export interface LabTrendsResponse {
  /** The kinds of work, the most recently run first. */
  works: { id: string; title: string; benches: number; runs: number }[];
  /** That which was asked for, or else the first. */
  work: string | null;
  /** Those that slowed down first. */
  benches: BenchTrend[];
  /** Oldest first: those of `bench`, or else the last few of each. */
  results: BenchRun[];
}

/** When nothing is wrong, the first of these that any store has. "Clean" waits until all that are there are. */
const CALM: readonly Condition[] = ['suspended', 'syncing', 'waiting', 'idle', 'listening', 'clean', 'removed'];

function gravestIn({ stores, problem }: Bench): Condition {
  const all = stores.map(({ gravest }) => gravest).concat(problem === null ? [] : 'warnings');
  const [worst] = all.filter(isTroubled).sort((a, b) => rankOf(a) - rankOf(b));
  return worst ?? CALM.find((condition) => all.includes(condition)) ?? 'idle';
}

/** One word for a whole bench. Whatever an offline one last said, it says nothing of the present. */
export function benchCondition(bench: Bench): Condition {
  return bench.online ? gravestIn(bench) : 'disconnected';
}

const byName = new Intl.Collator('en', { numeric: true }).compare;

export function worstBenchFirst(benches: Bench[]): Bench[] {
  const rank = (bench: Bench): number => Math.min(rankOf(benchCondition(bench)), rankOf(gravestIn(bench)));
  return benches
    .map((bench) => ({ bench, rank: rank(bench) }))
    .sort((a, b) => a.rank - b.rank || byName(a.bench.name, b.bench.name))
    .map(({ bench }) => bench);
}

/** `show` is a condition, or `trouble`. Each word of `text` is looked for in the names and in labels as KEY=VALUE. */
export function filterBenches(benches: Bench[], show: string, text: string): Bench[] {
  const fold = (words: string): string => words.normalize('NFC').toLowerCase();
  const words = fold(text).split(/\s+/).filter(Boolean);
  const textOf = ({ name, stores }: Bench): string =>
    [name, ...stores.flatMap((store) => [store.name, ...Object.entries(store.labels).map((it) => it.join('='))])].join(
      ' ',
    );
  return benches.filter((bench) => {
    const condition = benchCondition(bench);
    const isShown = show === '' || (show === 'trouble' ? isTroubled(condition) : show === condition);
    return isShown && words.every((word) => fold(textOf(bench)).includes(word));
  });
}
