import type { KeyboardEvent } from 'react';

const STEPS: Record<string, number> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

/** Lets the arrow keys, which is what a rotary knob sends, go round the matching elements. Returns the one reached. */
export function moveFocus(
  event: Pick<KeyboardEvent, 'key' | 'preventDefault'> & { currentTarget: unknown },
  selector: string,
): HTMLElement | undefined {
  const all = Array.from((event.currentTarget as ParentNode).querySelectorAll<HTMLElement>(selector));
  const step = STEPS[event.key];
  const from = all.indexOf(document.activeElement as HTMLElement);
  const stepped = step && (from < 0 ? 0 : (from + step + all.length) % all.length);
  const to = event.key === 'Home' ? 0 : event.key === 'End' ? all.length - 1 : stepped;
  const reached = to === undefined ? undefined : all[to];
  if (reached) event.preventDefault();
  reached?.focus();
  return reached;
}
