import { Maximize2, ZoomIn, ZoomOut } from 'lucide-react';
import { useImperativeHandle, useRef, useState, type KeyboardEvent, type ReactNode, type Ref } from 'react';
import type { FolderSpan } from '@/lib/run/folder-tree';
import type { Folder } from '@/lib/run/folders';
import type { Run } from '@/lib/run/run';
import { percentAt, visibleSpans, type View } from '@/lib/run/timeline';
import { drawTimeline } from '@/lib/run/timeline-drawing';
import { describePosition, type TimelineMark } from '@/lib/run/timeline-marks';
import { formatDuration } from '@/lib/format/time';
import { bringIntoView } from '../ui/bring-into-view';
import { Button } from '../ui/button';
import { PASS_TONE, cx } from '../ui/classes';
import { useSize, useTargetPx } from '../ui/use-size';
import { Axis, Bar, BudgetLines, Legend, PassLabel, Pauses } from './parts';
import { FolderBars, MarkButtons, describeMarks } from './targets';
import { useGestures, useZoom } from './use-zoom';

const ZOOM_STEP = 2;
const PAN_STEP = 0.2;

export interface TimelineHandle {
  show: (span: View) => void;
}

interface TimelineProps {
  ref: Ref<TimelineHandle>;
  run: Run;
  edge: number;
  /** The axis when it is not zoomed. In a replay it reaches past `edge`. */
  whole: View;
  /** Draws a line at `edge`. */
  playhead: boolean;
  spans: readonly FolderSpan[];
  selected: Folder | undefined;
  onSelect: (folder: string) => void;
  /** More `AxisRow`s, for the stretch that is in view. */
  rows?: (view: View) => ReactNode;
}

/** Whatever is placed in time stands in one of these, and so on the one axis. On a phone the label goes above. */
export function AxisRow({ label, children }: { label: ReactNode; children: ReactNode }): ReactNode {
  return (
    <div className="sm:flex">
      <div className="shrink-0 sm:mr-4 sm:w-44">{label}</div>
      <div className="mx-2 min-w-0 flex-1 sm:ml-0">{children}</div>
    </div>
  );
}

export function Timeline(props: TimelineProps): ReactNode {
  const { ref, run, edge, whole, playhead, spans, selected, onSelect, rows } = props;
  const track = useRef<HTMLDivElement>(null);
  const [lanesRef, { widthPx }] = useSize();
  const zoom = useZoom(run.id, whole);
  const gestures = useGestures(track, zoom);
  const [chosen, setChosen] = useState<TimelineMark[]>([]);
  const { view } = zoom;
  const { ticks, lanes, pauses, budgets, marks, legend } = drawTimeline(run, view, edge, widthPx, useTargetPx());

  useImperativeHandle(ref, () => ({
    show: (span) => {
      zoom.show(span);
      bringIntoView(track.current);
    },
  }));

  const onKeyDown = (event: KeyboardEvent): void => {
    const zoomIn = (): unknown => zoom.zoom(ZOOM_STEP, 0.5);
    const act = {
      '+': zoomIn,
      '=': zoomIn,
      '-': () => zoom.zoom(1 / ZOOM_STEP, 0.5),
      '0': zoom.fit,
      ArrowLeft: () => zoom.pan(-PAN_STEP),
      ArrowRight: () => zoom.pan(PAN_STEP),
    }[event.key];
    if (!act || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    act();
  };
  const chooseMarks = (marks: TimelineMark[]): void => {
    setChosen(marks);
    const folder = marks.find((mark) => mark.folder)?.folder;
    if (folder) onSelect(folder);
  };

  const folders = visibleSpans(spans, view, widthPx, edge, selected);
  const remarks = [
    zoom.isZoomed && `Showing ${describePosition(run, view.from)} to ${describePosition(run, view.to)}`,
    !run.timed && 'This log has no timing, so its events are drawn in order',
    run.resolutionMs > 1 && `Its times come in steps of ${formatDuration(run.resolutionMs).replace('.0', '')}`,
  ];

  return (
    <div role="group" aria-label="Pass timeline">
      <AxisRow
        label={
          <ul className="flex flex-wrap justify-between text-xs sm:block sm:pt-5 sm:text-sm">
            {lanes.map(({ pass }) => (
              <PassLabel key={pass} {...{ run, pass, edge }} className="h-7 sm:h-target" />
            ))}
          </ul>
        }
      >
        <div
          ref={track}
          role="group"
          aria-label="Time axis. Plus and minus zoom, the arrow keys move, 0 shows the whole run"
          tabIndex={0}
          onKeyDown={onKeyDown}
          {...gestures}
          className={cx(
            'relative touch-pan-y select-none pb-target pt-5 focus:outline-offset-2',
            zoom.isZoomed && 'cursor-grab',
          )}
        >
          <Axis ticks={ticks} widthPx={widthPx} />
          <div ref={lanesRef} className="relative z-0">
            {lanes.map(({ pass, box }) => (
              <div key={pass} className={cx('relative h-target', PASS_TONE[pass])}>
                <div className="relative z-0 h-full">
                  <Bar box={box} className="bottom-1 top-1 rounded-sm brightness-90" />
                  <FolderBars
                    {...{ run, view, edge, widthPx, selected, onSelect }}
                    spans={folders.filter((folder) => folder.pass === pass)}
                  />
                </div>
                <BudgetLines budgets={budgets} pass={pass} />
              </div>
            ))}
            <Pauses pauses={pauses} labelled />
            <BudgetLines budgets={budgets} pass={null} />
            {playhead && edge >= view.from && edge <= view.to && (
              <span
                title="Playhead"
                className="absolute -bottom-target -top-1 -ml-px w-0.5 bg-ink"
                style={{ left: `${percentAt(view, edge)}%` }}
              />
            )}
          </div>
          <MarkButtons run={run} marks={marks} onChoose={chooseMarks} />
        </div>
      </AxisRow>
      {rows?.(view)}
      <div className="flex items-center">
        <div className="mr-2 min-w-0 flex-1 py-1">
          <Legend legend={legend} />
          <p aria-live="polite" className="caption break-words">
            {remarks.filter(Boolean).join(' · ')} <span className="text-ink">{describeMarks(chosen, run)}</span>
          </p>
        </div>
        <Button icon={ZoomOut} look="quiet" label="Zoom out" onClick={() => zoom.zoom(1 / ZOOM_STEP, 0.5)} />
        <Button icon={ZoomIn} look="quiet" label="Zoom in" onClick={() => zoom.zoom(ZOOM_STEP, 0.5)} />
        <Button icon={Maximize2} look="quiet" label="Show the whole run" onClick={zoom.fit} />
      </div>
    </div>
  );
}
