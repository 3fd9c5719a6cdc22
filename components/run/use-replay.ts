import { useEffect, useMemo, useState } from 'react';
import { Replay, countAt, type RunMoment } from '@/lib/run/replay';
import { parseId } from '../ui/links';
import { useKeptInUrl, useParam } from '../ui/use-url';

const FRAME_MS = 80;
/** How fast a log without times plays at 1×. */
const EVENTS_PER_MS = 2 / 1000;

/** Several events may share a position, and a step takes them one at a time. */
interface Cursor {
  count: number;
  /** Null where it is that of the last event. */
  at: number | null;
}

export interface Playback {
  /** Undefined at the end, where the view is that of the run as it stands. */
  moment: RunMoment | undefined;
  position: number;
  count: number;
  playing: boolean;
  speed: number;
  setSpeed: (speed: number) => void;
  togglePlay: () => void;
  seek: (position: number) => void;
  /** To just after this many events. */
  goTo: (count: number) => void;
}

export function useReplay(end: RunMoment | undefined): Playback {
  const initial = parseId(useParam('event'));
  const [cursor, setCursor] = useState<Cursor | null>(initial ? { count: initial, at: null } : null);
  const [wantsPlay, setPlaying] = useState(false);
  const [speed, setSpeed] = useState(1);
  const events = end?.events;
  const fold = useMemo(() => events && new Replay(events), [events]);
  const total = end?.count ?? 0;
  const shown = cursor && cursor.count < total ? cursor.count : null;
  const moment = useMemo(() => (shown === null ? undefined : fold?.at(shown)), [fold, shown]);
  const position = (moment && cursor?.at) ?? (moment ?? end)?.run.position ?? 0;
  const playing = wantsPlay && shown !== null;

  useKeptInUrl('event', cursor?.count);

  const positions = end?.positions;
  const perMs = speed * (end?.run.timed ? 1 : EVENTS_PER_MS);
  const cursorAt = (at: number): Cursor | null => {
    const count = countAt(positions ?? [], at);
    return count >= total ? null : { count, at };
  };
  useEffect(() => {
    if (!playing || !positions) return;
    let last = performance.now();
    const timer = setInterval(() => {
      const step = (performance.now() - last) * perMs;
      last = performance.now();
      setCursor((before) => {
        const at = before ? (before.at ?? positions[before.count - 1] ?? 0) + step : Infinity;
        const count = countAt(positions, at);
        return count >= positions.length ? null : { count, at };
      });
    }, FRAME_MS);
    return () => clearInterval(timer);
  }, [playing, positions, perMs]);

  const stopAt = (place: Cursor | null): void => {
    setPlaying(false);
    setCursor(place);
  };
  return {
    moment,
    position,
    count: shown ?? total,
    playing,
    speed,
    setSpeed,
    togglePlay: () => {
      if (shown === null) setCursor({ count: 1, at: 0 });
      setPlaying(!playing);
    },
    seek: (at) => stopAt(cursorAt(at)),
    goTo: (count) => stopAt(count >= total ? null : { count: Math.max(1, count), at: null }),
  };
}
