import { useCallback, useEffect, useState } from 'react';

export interface Size {
  widthPx: number;
  heightPx: number;
}

/** Give the first to an element as its ref. The size is 0 until it has been laid out. */
export function useSize(): [ref: (element: HTMLElement | null) => void, size: Size] {
  const [size, setSize] = useState<Size>({ widthPx: 0, heightPx: 0 });
  const ref = useCallback((element: HTMLElement | null) => {
    if (!element) return;
    const measure = (): void => setSize({ widthPx: element.clientWidth, heightPx: element.clientHeight });
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return [ref, size];
}

function measureTarget(): number {
  const style = getComputedStyle(document.documentElement);
  return parseFloat(style.getPropertyValue('--target')) * parseFloat(style.fontSize);
}

/** The stylesheet's --target, which depends on the pointer and, in the kiosk, on the screen. */
export function useTargetPx(): number {
  const [px, setPx] = useState(measureTarget);
  useEffect(() => {
    const measure = (): void => setPx(measureTarget());
    window.addEventListener('resize', measure);
    return () => window.removeEventListener('resize', measure);
  }, []);
  return px;
}
