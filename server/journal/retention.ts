import { currentRun, type Overview } from '@/lib/run/overview';
import type { Statements } from '../sqlite/statements';

/**
 * The oldest runs beyond `keepRuns`. Open runs stay, and so does the one on each store's card.
 * Imported runs are not counted: they stay until their import is forgotten.
 */
export function expiredRuns(sql: Statements, overview: Overview, keepRuns: number): number[] {
  const excess = sql.count('SELECT count(*) FROM operations WHERE imported = 0') - keepRuns;
  if (excess <= 0) return [];
  const shown = new Set(overview.stores.map((store) => currentRun(store)?.id));
  const finished = "SELECT id FROM operations WHERE imported = 0 AND state NOT IN ('pending', 'running', 'suspended')";
  return sql
    .column<number>(`${finished} ORDER BY id LIMIT ?`, excess + shown.size)
    .filter((id) => !shown.has(id))
    .slice(0, excess);
}

/** The stream of all events has holes up to the last one deleted here, so its floor moves there. */
export function deleteRuns(sql: Statements, ids: readonly number[]): void {
  for (const id of ids) {
    sql.run('UPDATE journal SET floor = max(floor, coalesce((SELECT max(seq) FROM events WHERE run = ?), 0))', id);
    sql.run('DELETE FROM events WHERE run = ?', id);
    sql.run('DELETE FROM problems WHERE run = ?', id);
    sql.run('DELETE FROM operations WHERE id = ?', id);
  }
  sql.run('DELETE FROM events WHERE run IS NULL AND seq <= (SELECT floor FROM journal)');
}
