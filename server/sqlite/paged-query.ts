import type { Page } from '@/lib/api/responses';
import type { SqlValue, Statements } from './statements';

export type PageRequest = Omit<Page, 'total'>;

export interface PagedQuery {
  select: string;
  from: string;
  /** Joins that only `select` needs, and so a count can do without. */
  joins?: string;
  /** Each condition with the value for all of its `?`. One whose value is undefined is left out. */
  where: [condition: string, value: SqlValue | undefined][];
  orderBy: string;
}

export function whereClause(terms: PagedQuery['where']): { where: string; values: SqlValue[] } {
  const given = terms.filter((term): term is [string, SqlValue] => term[1] !== undefined);
  const where = given.length > 0 ? `WHERE ${given.map(([condition]) => `(${condition})`).join(' AND ')}` : '';
  const values = given.flatMap(([condition, value]) => Array.from(condition.matchAll(/\?/g), () => value));
  return { where, values };
}

export function queryPage<Row>(
  sql: Statements,
  query: PagedQuery,
  { offset, limit }: PageRequest,
): Page & { rows: Row[] } {
  const { where, values } = whereClause(query.where);
  const { select, from, joins = '', orderBy } = query;
  const page = `SELECT ${select} FROM ${from} ${joins} ${where} ORDER BY ${orderBy} LIMIT ? OFFSET ?`;
  const rows = sql.all<Row>(page, ...values, limit, offset);
  const isLastPage = rows.length < limit && (rows.length > 0 || offset === 0);
  const total = isLastPage ? offset + rows.length : sql.count(`SELECT count(*) FROM ${from} ${where}`, ...values);
  return { rows, total, offset, limit };
}
