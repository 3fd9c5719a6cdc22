import type { Problem } from '@/lib/events/types';
import type { Statements } from '../../sqlite/statements';
import { WITH_REGION } from './folder-rows';
import { searchKey } from './keys';

export type Cause = Pick<Problem, 'kind' | 'reason'> & { setting?: string | null };

/** The `left_out` table: what each folder's last listing did not index, kept to explain why a file is missing. */
export class LeftOutRows {
  constructor(private readonly sql: Statements) {}

  /** Whether the folder's rows are these, in this order. */
  has(folderId: number, problems: readonly Problem[]): boolean {
    const query = 'SELECT path, reason FROM left_out WHERE folderid = ? ORDER BY rowid';
    const rows = this.sql.tuples<[string, string]>(query, folderId);
    return (
      rows.length === problems.length &&
      rows.every(([path, reason], index) => path === problems[index]?.path && reason === problems[index].reason)
    );
  }

  /** What a limit, a profile or a read error left out of a folder, and with `recursive` of all below it. */
  missing(folderId: number, recursive: boolean): (Cause & Pick<Problem, 'folderid' | 'path'>)[] {
    const query = `SELECT folderid, path, kind, reason, setting FROM left_out
      WHERE kind IN ('limit', 'unreadable') AND folderid IN region ORDER BY rowid`;
    return this.sql.all(`${WITH_REGION} ${query}`, folderId, Number(recursive));
  }

  /** All of the folder's rows, or that of one path. */
  delete(folderId: number, path: string | null): void {
    this.sql.run('DELETE FROM left_out WHERE folderid = ? AND path = ifnull(?, path)', folderId, path);
  }

  add(problems: readonly Problem[]): void {
    const rows = problems.map((it) => [
      it.folderid,
      it.path,
      it.kind,
      it.reason,
      it.setting ?? null,
      searchKey(it.path),
    ]);
    this.sql.runRows('INSERT INTO left_out VALUES (?, ?, ?, ?, ?, ?)', rows);
  }
}
