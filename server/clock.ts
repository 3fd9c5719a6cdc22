const MAX_DRIFT_MS = 20;
let offsetMs = performance.timeOrigin;

/** Milliseconds since the epoch, to a tenth. It follows the system's clock when that is set, so it may step back. */
export function now(): number {
  const elapsedMs = performance.now();
  const wallMs = Date.now();
  if (Math.abs(offsetMs + elapsedMs - wallMs) > MAX_DRIFT_MS) offsetMs = wallMs - elapsedMs;
  return Math.round((offsetMs + elapsedMs) * 10) / 10;
}
