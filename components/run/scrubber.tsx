import { Pause, Play, SkipBack, SkipForward, StepBack, StepForward } from 'lucide-react';
import type { ReactNode } from 'react';
import { shortType } from '@/lib/run/event-words';
import { formatCount } from '@/lib/format/numbers';
import { formatPosition } from '@/lib/format/time';
import type { RunMoment } from '@/lib/run/replay';
import { Button } from '../ui/button';
import { Select, type Option } from '../ui/fields';
import type { Playback } from './use-replay';

const SPEEDS = [0.01, 0.1, 0.5, 1, 2, 5, 20].map((speed): Option => [String(speed), `${speed}×`]);
const SLIDER_STEPS = 500;

export function Scrubber({ replay, end }: { replay: Playback; end: RunMoment }): ReactNode {
  const { position, count, playing, goTo } = replay;
  const { timed, position: length } = end.run;
  const steps = timed ? SLIDER_STEPS : Math.max(1, length);
  const where = timed ? formatPosition(position, true) : '';
  return (
    <div role="group" aria-label="Replay" className="-mb-1 mt-2 border-t border-line pt-2">
      <div className="cluster">
        <div className="flex">
          <Button
            icon={playing ? Pause : Play}
            look="primary"
            label={playing ? 'Pause' : 'Play'}
            className="mr-1"
            onClick={replay.togglePlay}
          />
          <Button icon={SkipBack} look="quiet" label="To the start" onClick={() => goTo(1)} />
          <Button icon={StepBack} look="quiet" label="One event back" onClick={() => goTo(count - 1)} />
          <Button icon={StepForward} look="quiet" label="One event on" onClick={() => goTo(count + 1)} />
          <Button icon={SkipForward} look="quiet" label="To the end" onClick={() => goTo(Infinity)} />
        </div>
        <div className="min-w-[10rem] flex-1 px-2">
          <input
            type="range"
            aria-label="Position"
            aria-valuetext={formatPosition(position, timed)}
            className="scrubber"
            max={steps}
            value={length > 0 ? Math.round((position / length) * steps) : steps}
            onChange={({ target }) => replay.seek((target.valueAsNumber / steps) * length)}
          />
        </div>
        <p className="w-64 text-xs">
          <span className="font-medium">
            {where && `${where} · `}event {formatCount(count)} of {formatCount(end.count)}
          </span>
          <code className="block truncate text-muted">{shortType(end.events[count - 1]?.type ?? '')}</code>
        </p>
        <Select
          label="Speed"
          options={SPEEDS}
          value={String(replay.speed)}
          onChange={(speed) => replay.setSpeed(Number(speed))}
        />
      </div>
    </div>
  );
}
