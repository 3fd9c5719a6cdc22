import { useState } from 'react';
import { panView, viewAround, zoomView, type View } from '@/lib/run/timeline';
import { useKeptInUrl, useParam } from '../ui/use-url';
import type { Steering } from './use-gestures';

export interface Zoom extends Steering {
  view: View;
  isZoomed: boolean;
  fit: () => void;
  show: (span: View) => void;
}

function parseView(text: string | null): View | null {
  const [from = NaN, to = NaN] = text?.split('-').map(Number) ?? [];
  return from >= 0 && to > from && Number.isFinite(to) ? { from, to } : null;
}

/** The part of a run's timeline that is on screen. The address keeps it, with the run that it belongs to. */
export function useZoom(runId: number, whole: View): Zoom {
  const [ofRun, range = null] = useParam('zoom')?.split('_') ?? [];
  const [zoomed, setZoomed] = useState(ofRun === String(runId) ? parseView(range) : null);
  useKeptInUrl('zoom', zoomed && `${runId}_${zoomed.from.toFixed(1)}-${zoomed.to.toFixed(1)}`);

  const narrower = (view: View): View | null => (view.to - view.from < (whole.to - whole.from) * 0.999 ? view : null);
  // Several pointer events may come between two drawings, and each builds on the last.
  const move = (change: (view: View) => View): void => setZoomed((view) => narrower(change(view ?? whole)));
  const view = zoomed && narrower(zoomView(zoomed, whole, 1, 0));
  const isZoomed = view !== null;

  return {
    view: view ?? whole,
    isZoomed,
    zoom: (factor, anchor) => {
      move((from) => zoomView(from, whole, factor, anchor));
      return isZoomed || factor > 1;
    },
    pan: (share) => {
      move((from) => panView(from, whole, share));
      return isZoomed;
    },
    fit: () => setZoomed(null),
    show: (span) => move(() => viewAround(span, whole)),
  };
}
