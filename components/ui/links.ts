export type Query = Record<string, string | number | boolean | null | undefined>;

/** Values that are empty, null or undefined are left out. */
export function withQuery(path: string, query: Query): string {
  const params = new URLSearchParams();
  for (const [key, value] of Object.entries(query)) if ((value ?? '') !== '') params.set(key, String(value));
  const text = params.toString();
  return text === '' ? path : `${path}?${text}`;
}

export const storeHref = (id: string, query: Query = {}): string =>
  withQuery(`/stores/${encodeURIComponent(id)}`, query);

export const runHref = (id: number, query: Query = {}): string => withQuery(`/runs/${id}`, query);

export const compareHref = (a: number | undefined, b: number | undefined): string => withQuery('/compare', { a, b });

/** A run's id as a URL gives it. */
export function parseId(text: string | null | undefined): number | undefined {
  return /^\d{1,15}$/.test(text ?? '') ? Number(text) : undefined;
}
