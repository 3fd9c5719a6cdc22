import { useEffect, useState } from 'react';

/** Resolves once what is about to be drawn is on screen. On a slow head unit, other work waits for that. */
export function afterPaint(): Promise<void> {
  return new Promise((resolve) => {
    // A hidden tab paints nothing, and may have been hidden since the frame was asked for.
    const done = (): void => {
      document.removeEventListener('visibilitychange', done);
      setTimeout(resolve);
    };
    document.addEventListener('visibilitychange', done);
    setTimeout(() => (document.hidden ? done() : requestAnimationFrame(done)));
  });
}

/** False until the caller has been painted once. */
export function useIsPainted(): boolean {
  const [isPainted, setPainted] = useState(false);
  useEffect(() => void afterPaint().then(() => setPainted(true)), []);
  return isPainted;
}
