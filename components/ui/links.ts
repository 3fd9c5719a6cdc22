import { withQuery, type Query } from '../live/http';

export const storeHref = (id: string, query: Query = {}): string =>
  withQuery(`/stores/${encodeURIComponent(id)}`, query);

export const runHref = (id: number, query: Query = {}): string => withQuery(`/runs/${id}`, query);

export const compareHref = (a: number | undefined, b: number | undefined): string => withQuery('/compare', { a, b });

/** A run's id as a URL gives it. */
export function parseId(text: string | null | undefined): number | undefined {
  return /^\d{1,15}$/.test(text ?? '') ? Number(text) : undefined;
}
