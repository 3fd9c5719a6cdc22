import { useSyncExternalStore } from 'react';

/** A value that lives outside React, and that components can watch. */
export class Signal<Value> {
  private value: Value;
  private readonly listeners = new Set<() => void>();

  /** `initial` is also what the server draws with. */
  constructor(readonly initial: Value) {
    this.value = initial;
  }

  readonly get = (): Value => this.value;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  set(value: Value): void {
    this.value = value;
    this.listeners.forEach((listener) => listener());
  }
}

export function useSignal<Value>(signal: Signal<Value>): Value {
  return useSyncExternalStore(signal.subscribe, signal.get, () => signal.initial);
}
