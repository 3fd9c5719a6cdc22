// What is kept of each finished run when its events have gone, and the trends that are read from it.
import type { RunResult, Series, TrendPoint, TrendsResponse } from '@/lib/api/trends';
import type { Labels } from '@/lib/events/labels';
import type { Work } from '@/lib/run/like-work';
import type { Run } from '@/lib/run/run';
import { resultOf } from '@/lib/trends/result';
import { LEAST_RUNS, trendOf } from '@/lib/trends/trend';
import { Refusal } from '../refusal';
import type { Statements } from '../sqlite/statements';

const MOST_SERIES = 200;
const MOST_RESULTS = 10_000;
const POINT = "json_remove(result, '$.seq', '$.store', '$.openedAt', '$.state', '$.work')";
/** How far back a run that was cut short looks for its kind of work. */
const MOST_EARLIER = 100;

export function parseResult(text: string): RunResult {
  return JSON.parse(text) as RunResult;
}

export function saveResult(sql: Statements, run: Run): void {
  const result = resultOf(run, earlierWork(sql, run.id));
  if (!result) return;
  const row = [result.id, result.seq, result.work.key, JSON.stringify(result)];
  sql.run('INSERT OR REPLACE INTO results VALUES (?, ?, ?, ?)', ...row);
}

function* earlierWork(sql: Statements, run: number): Generator<Work> {
  const query =
    "SELECT series AS key, result ->> '$.work.title' AS title FROM results WHERE run < ? ORDER BY run DESC LIMIT ?";
  yield* sql.iterate<Work>(query, run, MOST_EARLIER);
}

/** For runs that are forgotten, and not merely old. */
export function deleteResults(sql: Statements, ids: readonly number[]): void {
  for (const id of ids) sql.run('DELETE FROM results WHERE run = ?', id);
  sql.run('DELETE FROM baselines WHERE NOT EXISTS (SELECT 1 FROM results WHERE results.run = baselines.run)');
}

/** A kind of work has one baseline, so a new one takes the place of the old. */
export function setBaseline(sql: Statements, run: number, isPinned: boolean): void {
  if (isPinned) sql.run('INSERT OR REPLACE INTO baselines SELECT series, run FROM results WHERE run = ?', run);
  else sql.run('DELETE FROM baselines WHERE run = ?', run);
}

/** Baselines follow their runs, when a new fold has sorted those into other series. */
export function regroupBaselines(sql: Statements): void {
  sql.run('UPDATE OR REPLACE baselines SET series = (SELECT series FROM results WHERE results.run = baselines.run)');
}

export function storedResult(sql: Statements, run: number): RunResult {
  const text = sql.value<string>('SELECT result FROM results WHERE run = ?', run);
  if (text === undefined) throw new Refusal('not-found', `There is no finished operation ${run}.`);
  return parseResult(text);
}

/** The trend that a run is part of, or else the latest long one, narrowed to the runs that have all these labels. */
export function readTrend(sql: Statements, run: number | undefined, labels: Labels): TrendsResponse {
  const series = seriesWhere(sql, 'true');
  const chosen = run ?? (series.find(({ runs }) => runs >= LEAST_RUNS) ?? series[0])?.latest;
  if (chosen === undefined) return { series, shown: null, results: [], baseline: null, pruned: [], steps: [] };

  const { key } = storedResult(sql, chosen).work;
  const [shown = null] = seriesWhere(sql, 'series = ?', key);
  const wanted = Object.entries(labels);
  const results = sql
    .column<string>(`SELECT ${POINT} FROM results WHERE series = ? ORDER BY run DESC LIMIT ?`, key, MOST_RESULTS)
    .map((text) => JSON.parse(text) as TrendPoint)
    .filter((result) => wanted.every(([name, value]) => result.labels[name] === value))
    .reverse();
  const pruned = sql.column<number>(
    'SELECT run FROM results WHERE series = ? AND run NOT IN (SELECT id FROM operations) ORDER BY run DESC LIMIT ?',
    key,
    MOST_RESULTS,
  );
  const baseline = shown?.baseline ? storedResult(sql, shown.baseline) : null;
  return { series, shown, baseline, pruned, ...trendOf(results) };
}

function seriesWhere(sql: Statements, condition: string, ...values: string[]): Series[] {
  return sql.all<Series>(
    `WITH counted AS (
       SELECT series, count(*) AS runs, max(run) AS latest FROM results
       WHERE ${condition} GROUP BY series ORDER BY latest DESC LIMIT ${MOST_SERIES}
     )
     SELECT (SELECT result ->> '$.work.title' FROM results WHERE run = latest) AS title, runs, latest, run AS baseline
     FROM counted LEFT JOIN baselines USING (series) ORDER BY latest DESC`,
    ...values,
  );
}
