import { Pause, Play, SkipBack, SkipForward, StepBack, StepForward } from 'lucide-react';
import type { ReactNode } from 'react';
import { shortType } from '@/lib/run/event-words';
import { formatCount } from '@/lib/format/numbers';
import type { RunMoment } from '@/lib/run/replay';
import type { View } from '@/lib/run/timeline';
import { describePosition } from '@/lib/run/timeline-marks';
import { AxisRow } from '../timeline/timeline';
import { Button } from '../ui/button';
import { Select, type Option } from '../ui/fields';
import type { Playback } from './use-replay';

const SPEEDS = [0.01, 0.1, 0.5, 1, 2, 5, 20].map((speed): Option => [String(speed), `${speed}×`]);
const SLIDER_STEPS = 500;

/** The slider lies on the timeline's own axis, and covers the stretch that is in view. */
export function Scrubber({ replay, end, view }: { replay: Playback; end: RunMoment; view: View }): ReactNode {
  const { position, count, playing, goTo } = replay;
  const { run } = end;
  const length = view.to - view.from;
  const steps = run.timed ? SLIDER_STEPS : Math.max(1, Math.round(length));
  const where = describePosition(run, position);
  return (
    <div role="group" aria-label="Replay">
      <AxisRow label={run.timed && <p className="font-medium sm:leading-[var(--target)]">{where}</p>}>
        {/* Wider by the thumb, whose middle is what marks the place. */}
        <div className="-mx-2">
          <input
            type="range"
            aria-label="Position"
            aria-valuetext={where}
            className="scrubber"
            max={steps}
            value={Math.round(((position - view.from) / length) * steps)}
            onChange={({ target }) => replay.seek(view.from + (target.valueAsNumber / steps) * length)}
          />
        </div>
      </AxisRow>
      <div className="flex flex-wrap items-center">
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
        <Select
          label="Speed"
          className="ml-2"
          options={SPEEDS}
          value={String(replay.speed)}
          onChange={(speed) => replay.setSpeed(Number(speed))}
        />
        <p className="min-w-0 flex-1 basis-48 py-1 text-xs sm:ml-4">
          <span className="font-medium">
            event {formatCount(count)} of {formatCount(end.count)}
          </span>
          <code className="block truncate text-muted">{shortType(end.events[count - 1]?.type ?? '')}</code>
        </p>
      </div>
    </div>
  );
}
