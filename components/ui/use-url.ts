// The query of the address is the screens' own business. Next.js is not told when it changes: that would cancel a
// navigation that is under way, and none of it needs the server.
import { usePathname, useSearchParams } from 'next/navigation';
import { useEffect, useState, useSyncExternalStore } from 'react';
import { withQuery, type Query } from './links';
import { Signal } from './signal';

/** Browsers refuse a page that rewrites its address many times a second. */
const SETTLE_MS = 250;

type How = 'replaceState' | 'pushState';

const changes = new Signal(0);

function subscribe(listener: () => void): () => void {
  const unsubscribe = changes.subscribe(listener);
  window.addEventListener('popstate', listener);
  return () => {
    unsubscribe();
    window.removeEventListener('popstate', listener);
  };
}

/** `url` has the path of the present page. */
export function setAddress(url: string, how: How): void {
  if (url === window.location.pathname + window.location.search) return;
  window.history[how](window.history.state, '', url);
  changes.set(changes.get() + 1);
}

export function setParams(query: Query, how: How = 'replaceState'): void {
  const { pathname, search } = window.location;
  setAddress(withQuery(pathname, { ...Object.fromEntries(new URLSearchParams(search)), ...query }), how);
}

/** A page is first drawn before the address changes to it, and until then only the router knows its query. */
export function useParam(name: string): string | null {
  const pathname = usePathname();
  const routed = useSearchParams().get(name);
  const read = (): string | null =>
    window.location.pathname === pathname ? new URLSearchParams(window.location.search).get(name) : routed;
  return useSyncExternalStore(subscribe, read, () => routed);
}

/** The id in /stores/ID and /runs/ID. */
export function usePathId(): string {
  return usePathname().split('/')[2] ?? '';
}

/** `value`, once it has stopped changing. */
export function useSettled<Value>(value: Value): Value {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), SETTLE_MS);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}

/** Has the address follow a value that may change quickly. */
export function useKeptInUrl(name: string, value: string | number | null | undefined): void {
  const pathname = usePathname();
  const settled = useSettled(value);
  useEffect(() => {
    if (window.location.pathname === pathname) setParams({ [name]: settled });
  }, [name, settled, pathname]);
}

/** State such as a filter being typed. It starts from the address, which then follows it. */
export function useUrlState(name: string): [value: string, setValue: (value: string) => void] {
  const [value, setValue] = useState(useParam(name) ?? '');
  useKeptInUrl(name, value);
  return [value, setValue];
}
