// The rows that are folded from a run's events: its summary, labels, problems, changes and result.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { JournalEvent } from '@/lib/events/types';
import { applyEvent, openRun } from '@/lib/run/fold-run';
import { groupProblems, listedProblems } from '@/lib/export/problems';
import type { Run } from '@/lib/run/run';
import type { Statements } from '../sqlite/statements';
import { parseEvent, type History } from './history';
import { regroupBaselines, saveResult } from './results';

const REFOLD_PAGE_EVENTS = 5000;

/** Folds an event into its run, in place, and stores what it lists. Returns the run, which its first event makes. */
export function foldEvent(sql: Statements, run: Run | undefined, event: JournalEvent): Run | undefined {
  if (event.type === 'SYNCSCOPE_RUN_OPENED') {
    const opened = openRun(event);
    for (const [key, value] of Object.entries(opened.labels)) {
      sql.run('INSERT OR IGNORE INTO labels VALUES (?, ?)', opened.id, `${key}=${value}`);
    }
    return opened;
  }
  if (!run) return undefined;
  applyEvent(run, event);
  switch (event.type) {
    case 'SYNCSCOPE_PROBLEMS':
    case 'MMSYNC_EVENT_SYNC_ERROR':
      saveProblems(sql, run, event);
      break;
    case 'SYNCSCOPE_CHANGES':
      sql.run('INSERT INTO changes VALUES (?, ?, ?)', run.id, event.seq, event.data.change);
      break;
    case 'SYNCSCOPE_FOLDERS_NAMED':
      sql.run(
        `UPDATE problems SET path = named.path
         FROM (SELECT value ->> 'folderid' AS id, value ->> 'path' AS path FROM json_each(?) LIMIT -1) AS named
         WHERE run = ? AND folderid = named.id`,
        JSON.stringify(run.source === 'unit' ? event.data.folders : []),
        run.id,
      );
  }
  return run;
}

function saveProblems(sql: Statements, run: Run, event: JournalEvent): void {
  const problems = listedProblems(event, run);
  sql.runRows(
    'INSERT INTO problems VALUES (?, ?, ?, ?, ?, ?, ?, ?)',
    problems.map(({ path, folderid, pass, outcome, kind, reason, setting = null }) => [
      run.id,
      path,
      folderid,
      pass,
      outcome,
      kind,
      reason,
      setting,
    ]),
  );
  for (const { outcome, kind, reason, setting = null, count } of groupProblems(problems).values()) {
    const add =
      'INSERT INTO problem_groups VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET count = count + excluded.count';
    sql.run(add, run.id, outcome, kind, reason, setting, count);
  }
}

export function saveRun(sql: Statements, run: Run): void {
  const { id, store, imported, state, verdict } = run;
  const row = [id, store, Number(imported), state, JSON.stringify(run), verdict];
  sql.run('INSERT OR REPLACE INTO operations VALUES (?, ?, ?, ?, ?, ?)', ...row);
  saveResult(sql, run);
}

/**
 * Folds every run again unless this very build folded them, so that no change to the fold can leave a stored verdict
 * stale. The program is one file, and so its digest covers the fold.
 */
export function refoldIfStale(sql: Statements, history: History): void {
  const build = createHash('sha1')
    .update(readFileSync(import.meta.filename))
    .digest('hex');
  if (sql.count('SELECT count(*) FROM journal WHERE folded_by = ?', build) > 0) return;
  const refold = sql.db.transaction(() => {
    sql.db.exec('DELETE FROM labels; DELETE FROM problems; DELETE FROM problem_groups; DELETE FROM changes');
    for (const { id } of sql.all<{ id: number }>('SELECT id FROM operations ORDER BY id')) {
      let run: Run | undefined;
      for (let after = 0, page; (page = history.runEvents(id, after, REFOLD_PAGE_EVENTS)).length > 0;) {
        for (const stored of page) run = foldEvent(sql, run, parseEvent(stored));
        after = page.at(-1)?.seq ?? after;
      }
      if (!run) throw new SyntaxError(`The journal has lost the events of run ${id}.`);
      saveRun(sql, run);
    }
    regroupBaselines(sql);
    sql.run('UPDATE journal SET folded_by = ?', build);
  });
  refold.immediate();
}
