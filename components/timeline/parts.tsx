// What the large timeline, the cards and the kiosk are all drawn from.
import {
  Check,
  ChevronsUp,
  Crosshair,
  DatabaseBackup,
  Flag,
  FlaskConical,
  Info,
  MessageSquare,
  Music,
  OctagonX,
  Pause,
  Play,
  TriangleAlert,
  type LucideIcon,
} from 'lucide-react';
import type { CSSProperties, ReactNode } from 'react';
import type { Pass } from '@/lib/events/passes';
import type { Run } from '@/lib/run/run';
import { passState } from '@/lib/run/status';
import type { Box, Tick } from '@/lib/run/timeline';
import type { Drawing, PauseKind } from '@/lib/run/timeline-drawing';
import type { TimelineMark } from '@/lib/run/timeline-marks';
import { PASS_LABEL } from '@/lib/run/words';
import { PASS_TONE, cx } from '../ui/classes';

export const MARK_LOOKS: Record<TimelineMark['kind'], { icon: LucideIcon; tone: string }> = {
  abort: { icon: OctagonX, tone: 'tone-bad' },
  missed: { icon: Flag, tone: 'tone-bad' },
  budget: { icon: Flag, tone: 'tone-muted' },
  error: { icon: TriangleAlert, tone: 'tone-warn' },
  note: { icon: MessageSquare, tone: 'tone-ink' },
  playable: { icon: Music, tone: 'tone-ink' },
  priority: { icon: ChevronsUp, tone: 'tone-ink' },
  suspend: { icon: Pause, tone: 'tone-muted' },
  resume: { icon: Play, tone: 'tone-muted' },
  reset: { icon: DatabaseBackup, tone: 'tone-muted' },
  fault: { icon: FlaskConical, tone: 'tone-muted' },
  notice: { icon: Info, tone: 'tone-muted' },
  scope: { icon: Crosshair, tone: 'tone-muted' },
};

const PAUSE_LOOKS: Record<PauseKind, string> = {
  waiting: 'tone-muted hatched bg-panel',
  suspended: 'tone-ink border-x border-dashed border-edge bg-panel',
  stalled: 'tone-warn hatched bg-panel/90',
  gap: 'tone-muted dotted border-x border-edge',
};

export function boxStyle({ leftPercent, widthPercent }: Box): CSSProperties {
  return { left: `min(${leftPercent}%, 100% - 3px)`, width: `${widthPercent}%`, minWidth: 3 };
}

export function Bar({ box, className }: { box: Box | null; className: string }): ReactNode {
  return box && <span className={cx('absolute bg-tone', className)} style={boxStyle(box)} />;
}

export function Pauses({ pauses, labelled }: Pick<Drawing, 'pauses'> & { labelled?: boolean }): ReactNode {
  return pauses.map(({ kind, label, box }, index) => (
    <span
      key={index}
      title={label}
      style={boxStyle(box)}
      className={cx(
        'pointer-events-none absolute flex flex-wrap items-center justify-center overflow-hidden',
        // A silent unit was at work all the same, so a gap lies under the lanes and hides no pass.
        kind === 'gap' ? 'top-full h-1.5' : 'bottom-0 top-0',
        PAUSE_LOOKS[kind],
      )}
    >
      {/* The label wraps out of sight when the stretch is too narrow for it. */}
      <span className="h-full" />
      {labelled && kind !== 'gap' && (
        <span className="shrink-0 rounded bg-panel px-1.5 text-xs font-medium text-tone">{label}</span>
      )}
    </span>
  ));
}

/** The budgets of one pass or, with none, those of the whole run. */
export function BudgetLines({ budgets, pass }: Pick<Drawing, 'budgets'> & { pass: Pass | null }): ReactNode {
  return budgets
    .filter((budget) => budget.pass === pass)
    .map(({ key, percent, label, missed }) => (
      <span
        key={key}
        title={label}
        style={{ left: `${percent}%` }}
        className={cx(
          'absolute bottom-0 top-0 z-20 -ml-px border-l-2 border-dashed border-tone bg-panel',
          missed ? 'tone-bad' : 'tone-muted',
        )}
      />
    ));
}

/** Labels above whatever lies in the same box, with a line down through it for each. */
export function Axis({ ticks, widthPx }: { ticks: Tick[]; widthPx: number }): ReactNode {
  return (
    <div aria-hidden className="pointer-events-none absolute bottom-0 left-0 right-0 top-0 overflow-hidden">
      {ticks.map(({ percent, label }) => (
        <span key={label} className="caption absolute h-full border-l border-line pl-1" style={{ left: `${percent}%` }}>
          {((100 - percent) * widthPx) / 100 > label.length * 7 + 4 && (
            <span className="whitespace-nowrap">{label}</span>
          )}
        </span>
      ))}
    </div>
  );
}

/** A small timeline's marks, as icons. The large timeline has the buttons that explain them. */
export function MarkIcons({ marks }: Pick<Drawing, 'marks'>): ReactNode {
  return (
    <div className="relative h-5">
      {marks.map(({ percent, kind, label }) => {
        const { icon: Icon, tone } = MARK_LOOKS[kind];
        return (
          <span
            key={percent}
            role="img"
            aria-label={label}
            title={label}
            className={cx('absolute top-0.5 -ml-2 rounded-full bg-panel p-px text-tone', tone)}
            style={{ left: `${percent}%` }}
          >
            <Icon aria-hidden className="h-3.5 w-3.5" />
          </span>
        );
      })}
    </div>
  );
}

export function Legend({ legend }: Pick<Drawing, 'legend'>): ReactNode {
  return (
    <ul aria-label="Legend" className="caption flex flex-wrap">
      {legend.map(({ kind, label }) => {
        const mark = kind in MARK_LOOKS ? MARK_LOOKS[kind as TimelineMark['kind']] : undefined;
        return (
          <li key={kind} className="mr-4 flex items-center">
            {mark ? (
              <mark.icon aria-hidden className={cx('mr-1.5 h-3.5 w-3.5 text-tone', mark.tone)} />
            ) : (
              <span className={cx('mr-1.5 h-3 w-5 rounded-sm border border-tone/50', PAUSE_LOOKS[kind as PauseKind])} />
            )}
            {label}
          </li>
        );
      })}
    </ul>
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
          'mr-1 sm:mr-1.5 flex h-3.5 w-3.5 shrink-0 items-center justify-center rounded-full border-tone',
          state === 'done' ? 'bg-tone' : state === 'running' ? 'border-4' : 'border',
          !hasBegun && 'opacity-60',
        )}
      >
        {state === 'done' && <Check aria-hidden strokeWidth={4} className="h-2.5 w-2.5 text-page" />}
        {state === 'cut short' && <span className="h-full w-px rotate-45 bg-tone" />}
      </span>
      <span className={cx('sm:mr-auto', hasBegun ? 'font-medium' : 'text-muted')}>{PASS_LABEL[pass]}</span>
      {!brief && <span className="ml-1 text-muted sm:ml-2">{figure}</span>}
    </li>
  );
}
