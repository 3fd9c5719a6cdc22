import { Maximize2, ZoomIn, ZoomOut } from 'lucide-react';
import { useImperativeHandle, useRef, useState, type KeyboardEvent, type ReactNode, type Ref } from 'react';
import { PASSES } from '@/lib/events/passes';
import { formatPosition } from '@/lib/format/time';
import type { FolderSpan } from '@/lib/run/folder-tree';
import type { Folder } from '@/lib/run/folders';
import type { Run } from '@/lib/run/run';
import { percentAt, visibleSpans, type View } from '@/lib/run/timeline';
import type { TimelineMark } from '@/lib/run/timeline-marks';
import { bringIntoView } from '../ui/bring-into-view';
import { Button } from '../ui/button';
import { PASS_TONE, cx } from '../ui/classes';
import { useSize } from '../ui/use-size';
import { FolderBars } from './folder-bars';
import { MarkButtons, describeMarks } from './mark-buttons';
import { Axis, Bar, PassLabel, Pauses } from './parts';
import { useGestures } from './use-gestures';
import { useZoom } from './use-zoom';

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
}

export function Timeline({ ref, run, edge, whole, playhead, spans, selected, onSelect }: TimelineProps): ReactNode {
  const track = useRef<HTMLDivElement>(null);
  const [lanesRef, { widthPx }] = useSize();
  const zoom = useZoom(run.id, whole);
  const gestures = useGestures(track, zoom);
  const [chosen, setChosen] = useState<TimelineMark[]>([]);
  const { view } = zoom;
  const drawn = { run, view, edge };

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
  const range = `Showing ${formatPosition(view.from, run.timed)} to ${formatPosition(view.to, run.timed)}`;
  const hint = run.timed
    ? 'Scroll, pinch or press + to zoom in to the folders'
    : 'This log has no timing, so its events are drawn in order';

  return (
    <div role="group" aria-label="Pass timeline">
      <div className="flex">
        <ul className="mr-3 w-36 shrink-0 pt-5 text-xs sm:mr-5 sm:w-40 sm:text-sm">
          {PASSES.map((pass) => (
            <PassLabel key={pass} {...{ run, pass, edge }} className="h-target" />
          ))}
        </ul>
        <div
          ref={track}
          role="group"
          aria-label="Time axis. Plus and minus zoom, the arrow keys move, 0 shows the whole run"
          tabIndex={0}
          onKeyDown={onKeyDown}
          {...gestures}
          className={cx(
            'relative mr-2 min-w-0 flex-1 touch-pan-y select-none pb-target pt-5 focus:outline-offset-2',
            zoom.isZoomed && 'cursor-grab',
          )}
        >
          <Axis view={view} widthPx={widthPx} timed={run.timed} />
          <div ref={lanesRef} className="relative z-0">
            {PASSES.map((pass) => {
              const span = run.passes.find((candidate) => candidate.pass === pass);
              return (
                <div key={pass} className={cx('relative z-0 h-target', PASS_TONE[pass])}>
                  {span && (
                    <Bar {...{ view, span, edge }} className="bottom-1 top-1 rounded-sm bg-tone brightness-90" />
                  )}
                  <FolderBars
                    {...{ ...drawn, widthPx, selected, onSelect }}
                    spans={folders.filter((folder) => folder.pass === pass)}
                  />
                </div>
              );
            })}
            <Pauses {...drawn} labelled />
            {playhead && edge >= view.from && edge <= view.to && (
              <span
                className="absolute -top-1 bottom-0 -ml-px w-0.5 bg-ink"
                style={{ left: `${percentAt(view, edge)}%` }}
              />
            )}
          </div>
          <MarkButtons {...{ run, view, widthPx }} onChoose={chooseMarks} />
        </div>
      </div>
      <div className="flex items-center">
        <p aria-live="polite" className="caption mr-2 min-w-0 flex-1 break-words">
          {zoom.isZoomed && <span className="mr-3">{range} </span>}
          {chosen.length > 0 ? (
            <span className="text-ink">{describeMarks(chosen, run.timed)}</span>
          ) : (
            !zoom.isZoomed && hint
          )}
        </p>
        <Button icon={ZoomOut} look="quiet" label="Zoom out" onClick={() => zoom.zoom(1 / ZOOM_STEP, 0.5)} />
        <Button icon={ZoomIn} look="quiet" label="Zoom in" onClick={() => zoom.zoom(ZOOM_STEP, 0.5)} />
        <Button icon={Maximize2} look="quiet" label="Show the whole run" onClick={zoom.fit} />
      </div>
    </div>
  );
}
