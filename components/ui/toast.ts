import { Signal } from './signal';

export interface Toast {
  text: string;
  kind: 'success' | 'failure';
}

export const currentToast = new Signal<Toast | null>(null);

/** The outcome of a command. It takes the place of the last. */
export function showToast(text: string, kind: Toast['kind']): void {
  currentToast.set({ text, kind });
}
