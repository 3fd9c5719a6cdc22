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
