import { usePathname, useSearchParams } from 'next/navigation';
import { useEffect, useState, useSyncExternalStore } from 'react';
import { withQuery, type Query } from '../live/http';
import { Signal } from './signal';

/** Browsers refuse a page that rewrites its address many times a second. */
const SETTLE_MS = 250;

const changes = new Signal(0);

/** Changes some of the address's query, without asking the server for anything. */
export function setParams(query: Query, how: 'replaceState' | 'pushState' = 'replaceState'): void {
  const { pathname, search } = window.location;
  const url = withQuery(pathname, { ...Object.fromEntries(new URLSearchParams(search)), ...query });
  if (url === pathname + search) return;
  window.history[how](null, '', url);
  changes.set(changes.get() + 1);
}

/** Next.js hears of `setParams` only after a while, so the address is read directly once it is this page's. */
export function useParam(name: string): string | null {
  const pathname = usePathname();
  const routed = useSearchParams().get(name);
  const read = (): string | null =>
    window.location.pathname === pathname ? new URLSearchParams(window.location.search).get(name) : routed;
  return useSyncExternalStore(changes.subscribe, read, () => routed);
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

/** State that may change quickly, such as a filter being typed. It starts from the address, which then follows it. */
export function useUrlState(name: string): [value: string, setValue: (value: string) => void] {
  const pathname = usePathname();
  const [value, setValue] = useState(useParam(name) ?? '');
  const settled = useSettled(value);
  useEffect(() => {
    if (window.location.pathname === pathname) setParams({ [name]: settled });
  }, [name, settled, pathname]);
  return [value, setValue];
}
