import { formatCount } from './numbers';

const pad = (value: number, width = 2): string => String(value).padStart(width, '0');

/** No finer than the stamps that it was read from, whose step is `resolutionMs`. */
export function formatDuration(ms: number, resolutionMs = 0): string {
  if (resolutionMs > 1) {
    const rounded = Math.round(ms / resolutionMs) * resolutionMs;
    const text = formatDuration(rounded || resolutionMs).replace(resolutionMs < 1000 ? '' : '.0', '');
    if (rounded === 0) return `under ${text}`;
    return resolutionMs >= 1000 || rounded < 1000 ? `about ${text}` : text;
  }
  if (ms < 9.95) return `${Number(ms.toFixed(1))} ms`;
  if (ms < 999.5) return `${Math.round(ms)} ms`;
  if (ms < 59_950) return `${(ms / 1000).toFixed(1)} s`;
  const seconds = Math.round(ms / 1000);
  if (seconds < 3600) return `${Math.floor(seconds / 60)} min ${pad(seconds % 60)} s`;
  const minutes = Math.round(seconds / 60);
  return `${Math.floor(minutes / 60)} h ${pad(minutes % 60)} min`;
}

/** For a wait that is still being counted, where tenths would only flicker. */
export function formatWait(ms: number): string {
  return ms < 60_000 ? `${Math.floor(ms / 1000)} s` : formatDuration(ms);
}

export function formatChange(ms: number): string {
  return `${ms < 0 ? '−' : '+'}${formatDuration(Math.abs(ms))}`;
}

/** No finer than the estimate deserves. */
export function formatEta(ms: number): string {
  const seconds = ms / 1000;
  if (seconds <= 5) return 'a few seconds left';
  if (seconds <= 55) return `about ${Math.ceil(seconds / 5) * 5} s left`;
  if (seconds <= 5400) return `about ${Math.round(seconds / 60)} min left`;
  return `about ${Math.round(seconds / 3600)} h left`;
}

/** A place on a run's timeline. A log without times has only the order of its events. */
export function formatPosition(position: number, timed: boolean): string {
  return timed ? formatDuration(position) : `event ${formatCount(Math.floor(position) + 1)}`;
}

/** An axis label, with as many digits as tell it from the tick `stepMs` away. */
export function formatTick(ms: number, stepMs: number): string {
  if (ms === 0) return '0';
  if (ms < 1000 && stepMs < 100) return `${Number(ms.toFixed(1))} ms`;
  const digits = Math.max(0, Math.ceil(-Math.log10(stepMs / 1000) - 1e-6));
  if (ms < 60_000) return `${(ms / 1000).toFixed(digits)} s`;
  const seconds = ((ms % 60_000) / 1000).toFixed(digits);
  return `${Math.floor(ms / 60_000)}:${seconds.padStart(digits > 0 ? digits + 3 : 2, '0')}`;
}

/** A track's length, as a player shows it. */
export function formatLength(ms: number): string {
  const seconds = Math.round(ms / 1000);
  const minutes = Math.floor(seconds / 60);
  const head = minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${pad(minutes % 60)}`;
  return `${head}:${pad(seconds % 60)}`;
}

/** The local time of day. */
export function formatClock(epochMs: number): string {
  const date = new Date(epochMs);
  return `${pad(date.getHours())}:${pad(date.getMinutes())}:${pad(date.getSeconds())}`;
}

export function formatDateTime(epochMs: number): string {
  const date = new Date(epochMs);
  return `${date.getFullYear()}-${pad(date.getMonth() + 1)}-${pad(date.getDate())} ${formatClock(epochMs)}`;
}
