// What the large timeline, the cards and the kiosk are all drawn from.
import { Check } from 'lucide-react';
import type { CSSProperties, ReactNode } from 'react';
import type { Pass } from '@/lib/events/passes';
import { PASS_LABEL } from '@/lib/run/words';
import type { Run, Span } from '@/lib/run/run';
import { passState, stalledSpan } from '@/lib/run/status';
import { boxOf, ticksOf, type View } from '@/lib/run/timeline';
import { PASS_TONE, cx } from '../ui/classes';

export interface Drawn {
  run: Run;
  view: View;
  /** Where the run's open spans have got to. */
  edge: number;
}

interface BarProps extends Omit<Drawn, 'run'> {
  span: Span;
  className: string;
  title?: string;
  children?: ReactNode;
}

export function spanStyle(view: View, span: Span, edge: number): CSSProperties | null {
  const box = boxOf(view, span, edge);
  return box && { left: `min(${box.leftPercent}%, 100% - 3px)`, width: `${box.widthPercent}%`, minWidth: 3 };
}

export function Bar({ view, span, edge, className, ...rest }: BarProps): ReactNode {
  const style = spanStyle(view, span, edge);
  return style && <span className={cx('absolute overflow-hidden', className)} style={style} {...rest} />;
}

/** The stretches in which nothing was done: waiting for a thread, suspended or stalled. They lie over the bars. */
export function Pauses({ run, view, edge, labelled }: Drawn & { labelled?: boolean }): ReactNode {
  const pauses = [
    { span: run.waiting, label: 'Waiting', tone: 'tone-muted' },
    ...run.suspensions.map((span) => ({ span, label: 'Suspended', tone: 'tone-ink' })),
    { span: stalledSpan(run, edge), label: 'Stalled', tone: 'tone-warn' },
  ];
  return pauses.map(
    ({ span, label, tone }, index) =>
      span && (
        <Bar
          key={index}
          {...{ view, span, edge }}
          title={label}
          className={cx(
            'pointer-events-none bottom-0 top-0 flex flex-wrap items-center justify-center bg-panel',
            label === 'Suspended' ? 'border-x border-dashed border-edge' : 'hatched',
            tone,
          )}
        >
          {/* The label wraps out of sight when the stretch is too narrow for it. */}
          <span className="h-full" />
          {labelled && <span className="shrink-0 rounded bg-panel px-1.5 text-xs font-medium text-tone">{label}</span>}
        </Bar>
      ),
  );
}

/** Labels above whatever lies in the same box, with a line down through it for each. */
export function Axis({ view, widthPx, timed }: { view: View; widthPx: number; timed: boolean }): ReactNode {
  return (
    <div aria-hidden className="pointer-events-none absolute bottom-0 left-0 right-0 top-0 overflow-hidden">
      {ticksOf(view, widthPx, timed).map(({ percent, label }) => (
        <span key={label} className="caption absolute h-full border-l border-line pl-1" style={{ left: `${percent}%` }}>
          {((100 - percent) * widthPx) / 100 > label.length * 7 + 4 && (
            <span className="whitespace-nowrap">{label}</span>
          )}
        </span>
      ))}
    </div>
  );
}

/** A pass's name, with its state or its time. */
export function PassLabel(props: {
  run: Run;
  pass: Pass;
  edge: number;
  brief?: boolean;
  className?: string;
}): ReactNode {
  const { run, pass, edge, brief, className } = props;
  const { state, figure } = passState(run, pass, edge);
  const hasBegun = state === 'running' || state === 'done' || state === 'cut short';
  return (
    <li
      aria-label={`${PASS_LABEL[pass]} pass: ${state}${figure ? `, ${figure}` : ''}`}
      className={cx('flex items-center whitespace-nowrap', PASS_TONE[pass], className)}
    >
      <span
        className={cx(
          'mr-1.5 flex h-3.5 w-3.5 shrink-0 items-center justify-center rounded-full border-tone',
          state === 'done' ? 'bg-tone' : state === 'running' ? 'border-4' : 'border',
          !hasBegun && 'opacity-60',
        )}
      >
        {state === 'done' && <Check aria-hidden strokeWidth={4} className="h-2.5 w-2.5 text-page" />}
        {state === 'cut short' && <span className="h-full w-px rotate-45 bg-tone" />}
      </span>
      <span className={cx('mr-auto', hasBegun ? 'font-medium' : 'text-muted')}>{PASS_LABEL[pass]}</span>
      {!brief && <span className="ml-2 text-muted">{figure}</span>}
    </li>
  );
}
