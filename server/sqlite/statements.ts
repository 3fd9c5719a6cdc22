import type { Statement } from 'better-sqlite3';
import type { Sqlite } from './open';

export type SqlValue = string | number | Buffer | null;

const ROWS_A_STATEMENT = 32;
const ROW = /(?<=VALUES )\([?, ]+\)/;

/** A statement keeps the shape in which it gives its rows, so each shape has its own. */
type Shape = 'objects' | 'tuples' | 'values';

/** Runs SQL at once, compiling each text once. Values are always bound, never pasted in. */
export class Statements {
  private readonly compiled: Record<Shape, Map<string, Statement<SqlValue[]>>> = {
    objects: new Map(),
    tuples: new Map(),
    values: new Map(),
  };
  /** By the text for one row, then by the number of rows. */
  private readonly widened = new Map<string, Statement<SqlValue[]>[]>();

  constructor(readonly db: Sqlite) {}

  run(sql: string, ...values: SqlValue[]): { changes: number; lastInsertRowid: number | bigint } {
    return this.statement('objects', sql).run(...values);
  }

  insert(sql: string, ...values: SqlValue[]): number {
    return Number(this.run(sql, ...values).lastInsertRowid);
  }

  /** Runs a statement that has one `VALUES (?, …)` for each of the rows. Several at a time saves a first sync 4%. */
  runRows(sql: string, rows: readonly (readonly SqlValue[])[]): void {
    let byCount = this.widened.get(sql);
    if (!byCount) this.widened.set(sql, (byCount = []));
    for (let start = 0; start < rows.length; start += ROWS_A_STATEMENT) {
      const some = rows.slice(start, start + ROWS_A_STATEMENT);
      const widen = (row: string): string => row + `, ${row}`.repeat(some.length - 1);
      const statement = (byCount[some.length] ??= this.db.prepare(sql.replace(ROW, widen)));
      statement.run(...([] as SqlValue[]).concat(...some));
    }
  }

  get<Row>(sql: string, ...values: SqlValue[]): Row | undefined {
    return this.statement('objects', sql).get(...values) as Row | undefined;
  }

  all<Row>(sql: string, ...values: SqlValue[]): Row[] {
    return this.statement('objects', sql).all(...values) as Row[];
  }

  iterate<Row>(sql: string, ...values: SqlValue[]): IterableIterator<Row> {
    return this.statement('objects', sql).iterate(...values) as IterableIterator<Row>;
  }

  /** Rows as arrays, which cost a third as much to build. */
  tuples<Row extends SqlValue[]>(sql: string, ...values: SqlValue[]): Row[] {
    return this.statement('tuples', sql).all(...values) as Row[];
  }

  column<Value extends SqlValue>(sql: string, ...values: SqlValue[]): Value[] {
    return this.statement('values', sql).all(...values) as Value[];
  }

  value<Value extends SqlValue>(sql: string, ...values: SqlValue[]): Value | undefined {
    return this.statement('values', sql).get(...values) as Value | undefined;
  }

  count(sql: string, ...values: SqlValue[]): number {
    return this.value<number>(sql, ...values) ?? 0;
  }

  private statement(shape: Shape, sql: string): Statement<SqlValue[]> {
    let statement = this.compiled[shape].get(sql);
    if (statement) return statement;
    this.compiled[shape].set(sql, (statement = this.db.prepare<SqlValue[]>(sql)));
    return shape === 'tuples' ? statement.raw() : shape === 'values' ? statement.pluck() : statement;
  }
}
