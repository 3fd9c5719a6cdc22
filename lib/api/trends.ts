// What is kept of finished runs, and the trends' answer. The browser imports only the types.
import { z } from 'zod';
import { budgetsSchema, labelsSchema } from '../events/schemas';

const count = z.int().nonnegative();
const figure = z.number().nullable();

/** A finished run in short. It outlives the run's events. */
export const runResultSchema = z.object({
  id: count,
  operation_id: count,
  /** The run's newest event. */
  seq: count,
  store: z.string(),
  storeName: z.string(),
  source: z.enum(['engine', 'unit']),
  openedAt: z.number(),
  state: z.string(),
  verdict: z.enum(['clean', 'warnings', 'failed', 'unknown']),
  /** The title of its worst finding. */
  finding: z.string().nullable(),
  labels: labelsSchema,
  /** The latency fault that it ran under, and the step of its log's time stamps. */
  latencyMs: z.number(),
  resolutionMs: z.number(),
  /** The same key for like work. */
  work: z.object({ key: z.string(), title: z.string() }),
  /** As the budgets of these names measure them. Null where a budget could not have been checked. */
  figures: z.object({
    firstPlayableMs: figure,
    filesPassMs: figure,
    metadataPassMs: figure,
    playlistsPassMs: figure,
    totalMs: figure,
  }),
  budgets: budgetsSchema,
});

export type RunResult = z.infer<typeof runResultSchema>;
/** What a chart needs of it. */
export type TrendPoint = Omit<RunResult, 'seq' | 'store' | 'openedAt' | 'state' | 'work'>;
export type FigureKey = keyof RunResult['figures'];

/** The runs of one kind of work. */
export interface Series {
  title: string;
  runs: number;
  /** Its newest run, and the one that is pinned. */
  latest: number;
  baseline: number | null;
}

/** GET /api/trends?run=&label= */
export interface TrendsResponse {
  /** The most recently run first. */
  series: Series[];
  /** That of `run`, or else the first that is long enough for a step. Null when no run has finished. */
  shown: Series | null;
  /** The shown series' runs, oldest first. */
  results: TrendPoint[];
  baseline: TrendPoint | null;
  /** Those of them that can no longer be opened. */
  pruned: number[];
  /** `run` is the first on the new level. */
  steps: { figure: FigureKey; run: number; build: string; beforeMs: number; afterMs: number }[];
}
