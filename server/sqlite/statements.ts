import type { Statement } from 'better-sqlite3';
import type { Sqlite } from './open';

export type SqlValue = string | number | Buffer | null;

const ROWS_A_STATEMENT = 32;
const ROW = /(?<=VALUES )\([?, ]+\)/;

/** Runs SQL, compiling each text once. Values are always bound, never pasted in. */
export class Statements {
  private readonly compiled = new Map<string, Statement<SqlValue[]>>();
  /** By the text for one row, then by the number of rows. */
  private readonly widened = new Map<string, Statement<SqlValue[]>[]>();
  private gathered = new Map<string, { rows: number; all: SqlValue[] }>();

  constructor(readonly db: Sqlite) {}

  run(sql: string, ...values: SqlValue[]): { changes: number; lastInsertRowid: number | bigint } {
    return this.statement(sql).run(...values);
  }

  insert(sql: string, ...values: SqlValue[]): number {
    return Number(this.run(sql, ...values).lastInsertRowid);
  }

  /**
   * For a statement with one row of `VALUES (?, …)`. Rows are gathered and run several at a time, which halves the cost
   * of each, and always before any statement that is not gathered. Gathered statements must not depend on each other.
   */
  gather(sql: string, ...row: SqlValue[]): void {
    let values = this.gathered.get(sql);
    if (!values) this.gathered.set(sql, (values = { rows: 0, all: [] }));
    values.all.push(...row);
    if (++values.rows === ROWS_A_STATEMENT) this.runGathered();
  }

  get<Row>(sql: string, ...values: SqlValue[]): Row | undefined {
    return this.statement(sql).get(...values) as Row | undefined;
  }

  all<Row>(sql: string, ...values: SqlValue[]): Row[] {
    return this.statement(sql).all(...values) as Row[];
  }

  iterate<Row>(sql: string, ...values: SqlValue[]): IterableIterator<Row> {
    return this.statement(sql).iterate(...values) as IterableIterator<Row>;
  }

  /** Rows as arrays, which cost a third as much to build. */
  tuples<Row extends SqlValue[]>(sql: string, ...values: SqlValue[]): Row[] {
    return this.statement(sql)
      .raw()
      .all(...values) as Row[];
  }

  column<Value extends SqlValue>(sql: string, ...values: SqlValue[]): Value[] {
    return this.statement(sql)
      .pluck()
      .all(...values) as Value[];
  }

  value<Value extends SqlValue>(sql: string, ...values: SqlValue[]): Value | undefined {
    return this.statement(sql)
      .pluck()
      .get(...values) as Value | undefined;
  }

  count(sql: string, ...values: SqlValue[]): number {
    return this.value<number>(sql, ...values) ?? 0;
  }

  private runGathered(): void {
    const { gathered } = this;
    // Not `clear()`: V8 would keep the rows until a full collection, which adds 100 MB to a large sync's peak.
    this.gathered = new Map();
    for (const [sql, { rows, all }] of gathered) {
      let byRows = this.widened.get(sql);
      if (!byRows) this.widened.set(sql, (byRows = []));
      byRows[rows] ??= this.db.prepare(sql.replace(ROW, (row) => row + `, ${row}`.repeat(rows - 1)));
      byRows[rows].run(...all);
    }
  }

  private statement(sql: string): Statement<SqlValue[]> {
    if (this.gathered.size > 0) this.runGathered();
    let statement = this.compiled.get(sql);
    if (!statement) this.compiled.set(sql, (statement = this.db.prepare<SqlValue[]>(sql)));
    return statement;
  }
}
