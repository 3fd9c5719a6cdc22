import { currentRun, type Overview } from '@/lib/run/overview';
import type { Statements } from '../sqlite/statements';

/** About 10 ms of deleting. */
const ROWS_A_SWEEP = 5000;

/**
 * The oldest runs beyond `keepRuns`. Open runs stay, and so do baselines and the one on each store's card.
 * Imported runs are not counted: they stay until their import is forgotten.
 */
export function expiredRuns(sql: Statements, overview: Overview, keepRuns: number): number[] {
  const excess = sql.count('SELECT count(*) FROM operations WHERE imported = 0') - keepRuns;
  if (excess <= 0) return [];
  const shown = new Set(overview.stores.map((store) => currentRun(store)?.id));
  const finished = `SELECT id FROM operations
    WHERE imported = 0 AND verdict IS NOT NULL AND id NOT IN (SELECT run FROM baselines) ORDER BY id LIMIT ?`;
  return sql
    .column<number>(finished, excess + shown.size)
    .filter((id) => !shown.has(id))
    .slice(0, excess);
}

/**
 * Takes runs out of sight at once, whatever their size, and leaves their many rows to `sweep`. The stream of all events
 * has holes up to the last one of theirs, so its floor moves there.
 */
export function deleteRuns(sql: Statements, ids: readonly number[]): void {
  for (const id of ids) {
    sql.run('UPDATE journal SET floor = max(floor, coalesce((SELECT max(seq) FROM events WHERE run = ?), 0))', id);
    sql.run('DELETE FROM operations WHERE id = ?', id);
    sql.run('DELETE FROM labels WHERE run = ?', id);
    sql.run('DELETE FROM changes WHERE run = ?', id);
    sql.run('INSERT OR IGNORE INTO unswept VALUES (?)', id);
  }
}

/** Deletes some of the rows that `deleteRuns` left. Returns whether there may be more. */
export function sweep(sql: Statements): boolean {
  let room = ROWS_A_SWEEP;
  const remove = (table: string, condition: string, ...values: number[]): void => {
    const some = `SELECT rowid FROM ${table} WHERE ${condition} LIMIT ?`;
    room -= sql.run(`DELETE FROM ${table} WHERE rowid IN (${some})`, ...values, room).changes;
  };
  remove('events', 'run IS NULL AND seq <= (SELECT floor FROM journal)');
  for (const id of sql.column<number>('SELECT run FROM unswept LIMIT ?', ROWS_A_SWEEP)) {
    for (const table of ['events', 'problems', 'problem_groups']) remove(table, 'run = ?', id);
    if (room === 0) break;
    remove('unswept', 'run = ?', id);
  }
  return room === 0;
}
