import { useEffect, useRef, useState, type HTMLAttributes, type RefObject } from 'react';
import { panView, viewAround, zoomView, type View } from '@/lib/run/timeline';
import { useKeptInUrl, useParam } from '../ui/use-url';

/** A press that moves less than this is a tap. */
const SLOP_PX = 6;
const WHEEL_PX_PER_DOUBLING = 200;
const WHEEL_LINE_PX = 30;

interface Steering {
  /** `anchor` is a share of the width. Each returns whether the view can move that way. */
  zoom: (factor: number, anchor: number) => boolean;
  pan: (share: number) => boolean;
}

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

/** Wheel, drag and pinch over `track`. The page keeps the vertical swipe, and a wheel that has nothing to zoom out of. */
export function useGestures(track: RefObject<HTMLElement | null>, steering: Steering): HTMLAttributes<HTMLElement> {
  const pointers = useRef(new Map<number, number>());
  const dragged = useRef(false);

  // React listens to the wheel passively, and so could not keep the page from scrolling.
  useEffect(() => {
    const element = track.current;
    if (!element) return;
    const onWheel = (event: WheelEvent): void => {
      const { left, width } = element.getBoundingClientRect();
      const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE_PX;
      const used =
        Math.abs(event.deltaX) > Math.abs(event.deltaY)
          ? steering.pan((event.deltaX * unit) / width)
          : steering.zoom(2 ** ((-event.deltaY * unit) / WHEEL_PX_PER_DOUBLING), (event.clientX - left) / width);
      if (used) event.preventDefault();
    };
    element.addEventListener('wheel', onWheel, { passive: false });
    return () => element.removeEventListener('wheel', onWheel);
  });

  const release = ({ pointerId }: { pointerId: number }): void => void pointers.current.delete(pointerId);

  return {
    onPointerDown: ({ isPrimary, pointerId, clientX, button }) => {
      if (isPrimary) pointers.current.clear();
      if (button === 0) pointers.current.set(pointerId, clientX);
      dragged.current = pointers.current.size > 1;
    },
    onPointerMove: ({ pointerId, clientX, currentTarget, buttons }) => {
      const before = pointers.current.get(pointerId);
      if (before === undefined || buttons === 0) return;
      if (!dragged.current && Math.abs(clientX - before) < SLOP_PX) return;
      // Captured only now, or a tap would never reach the folder under it.
      dragged.current = true;
      currentTarget.setPointerCapture(pointerId);
      pointers.current.set(pointerId, clientX);

      const { left, width } = currentTarget.getBoundingClientRect();
      const other = Array.from(pointers.current).find(([id]) => id !== pointerId)?.[1];
      if (other === undefined) return void steering.pan((before - clientX) / width);
      const spread = (x: number): number => Math.max(SLOP_PX, Math.abs(x - other));
      steering.zoom(spread(clientX) / spread(before), (other - left) / width);
    },
    onPointerUp: release,
    onPointerCancel: release,
    onClickCapture: (event) => {
      if (dragged.current && event.detail > 0) event.stopPropagation();
    },
  };
}
