import type { Statement } from 'better-sqlite3';
import type { Sqlite } from './open';

export type SqlValue = string | number | Buffer | null;

const ROWS_AN_INSERT = 32;

/** Runs SQL, compiling each text once. Values are always bound, never pasted in. */
export class Statements {
  private readonly compiled = new Map<string, Statement<SqlValue[]>>();

  constructor(readonly db: Sqlite) {}

  run(sql: string, ...values: SqlValue[]): { changes: number; lastInsertRowid: number | bigint } {
    return this.statement(sql).run(...values);
  }

  insert(sql: string, ...values: SqlValue[]): number {
    return Number(this.run(sql, ...values).lastInsertRowid);
  }

  /** Inserts whole rows, several to a statement, which halves the cost of each. `table` is never a user's text. */
  insertRows(table: string, rows: readonly SqlValue[][]): void {
    const one = `(${rows[0]?.map(() => '?').join()})`;
    const insertOne = `INSERT INTO ${table} VALUES ${one}`;
    const insertMany = insertOne + `,${one}`.repeat(ROWS_AN_INSERT - 1);
    const whole = rows.length - (rows.length % ROWS_AN_INSERT);
    for (let at = 0; at < whole; at += ROWS_AN_INSERT) {
      this.run(insertMany, ...([] as SqlValue[]).concat(...rows.slice(at, at + ROWS_AN_INSERT)));
    }
    for (const row of rows.slice(whole)) this.run(insertOne, ...row);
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

  private statement(sql: string): Statement<SqlValue[]> {
    let statement = this.compiled.get(sql);
    if (!statement) this.compiled.set(sql, (statement = this.db.prepare<SqlValue[]>(sql)));
    return statement;
  }
}
