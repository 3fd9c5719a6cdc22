// A trend's charts. They fetch nothing and link nowhere, so a lab's wall draws them too.
import { useMemo, useState, type KeyboardEvent, type MouseEvent, type ReactNode } from 'react';
import type { FigureKey, TrendPoint } from '@/lib/api/trends';
import { formatDuration } from '@/lib/format/time';
import { CONDITION_LABEL } from '@/lib/run/status';
import { VERDICTS } from '@/lib/run/verdict';
import { MARK_SHAPES, plotFigure } from '@/lib/trends/plot';
import { FIGURE_KEYS, FIGURE_LABEL, buildName, describeStep, type Trend } from '@/lib/trends/trend';
import { CONDITION_LOOKS } from '../status/verdict';
import { PASS_TONE, cx } from '../ui/classes';
import { UNKNOWN } from '../ui/text';
import { useSize } from '../ui/use-size';

const TONES: Record<FigureKey, string> = {
  totalMs: 'tone-ink',
  firstPlayableMs: 'tone-ink',
  filesPassMs: PASS_TONE[1],
  metadataPassMs: PASS_TONE[2],
  playlistsPassMs: PASS_TONE[4],
};
const STROKES = {
  Budget: { className: 'text-warn', strokeWidth: 1.5, strokeDasharray: '6 4' },
  Baseline: { className: 'text-ink', strokeWidth: 1.5, strokeDasharray: '1 4' },
  'Lasting step': { className: 'text-ink', strokeWidth: 5, strokeOpacity: 0.22 },
};

interface TrendChartsProps {
  trend: Trend;
  baseline?: TrendPoint | null;
  picked?: readonly TrendPoint[];
  onPick?: (result: TrendPoint) => void;
}

export function TrendCharts(props: TrendChartsProps): ReactNode {
  // The run under the pointer, or the keys' cursor, is the same in all the charts.
  const [cursor, setCursor] = useState<number | null>(null);
  const keys = FIGURE_KEYS.filter(
    (key) => key === 'totalMs' || props.trend.results.some(({ figures }) => figures[key] !== null),
  );
  return (
    <div className="grid grid-cols-1 gap-3 sm:grid-cols-2 xl:grid-cols-4">
      {keys.map((key) => (
        <Chart key={key} figure={key} {...props} {...{ cursor, setCursor }} />
      ))}
      <Legend />
    </div>
  );
}

interface ChartProps extends TrendChartsProps {
  figure: FigureKey;
  cursor: number | null;
  setCursor: (index: number | null) => void;
}

function Chart({ trend, figure, baseline, picked = [], onPick, cursor, setCursor }: ChartProps): ReactNode {
  const { results } = trend;
  const isMain = figure === 'totalMs';
  const [ref, size] = useSize();
  const baselineMs = baseline?.figures[figure] ?? null;
  const plot = useMemo(
    () => (size.widthPx > 0 ? plotFigure(trend, figure, size, baselineMs) : null),
    [trend, figure, size, baselineMs],
  );
  const place = Math.min(cursor ?? Infinity, results.length - 1);
  const shown = results[place];
  const ms = shown?.figures[figure] ?? null;
  const budgetMs = shown?.budgets[figure];
  const time = ms === null ? UNKNOWN : formatDuration(ms, shown?.resolutionMs);
  const about = [
    shown && buildName(shown),
    shown && isMain && shown.latencyMs > 0 && `${formatDuration(shown.latencyMs)} latency fault`,
    budgetMs !== undefined && `budget ${formatDuration(budgetMs)}`,
    baselineMs !== null && `baseline ${formatDuration(baselineMs)}`,
  ]
    .filter(Boolean)
    .join(' · ');
  const step = trend.steps.filter((one) => one.figure === figure).pop();

  const indexOf = ({ clientX, currentTarget }: MouseEvent): number =>
    plot?.indexAt(clientX - currentTarget.getBoundingClientRect().left) ?? 0;
  const pick = (result: TrendPoint | undefined): void => result && onPick?.(result);
  const onKeyDown = (event: KeyboardEvent): void => {
    const to = { ArrowLeft: place - 1, ArrowRight: place + 1, Home: 0, End: results.length - 1 }[event.key];
    if (to !== undefined) setCursor(Math.max(0, Math.min(results.length - 1, to)));
    else if (event.key === 'Enter' || event.key === ' ') pick(shown);
    else return;
    event.preventDefault();
  };

  return (
    <section aria-label={FIGURE_LABEL[figure]} className={cx('panel p-3', TONES[figure], isMain && 'col-span-full')}>
      <h2 className="flex items-baseline justify-between font-medium">
        <span className="text-tone">{FIGURE_LABEL[figure]}</span> <span className="text-lg font-semibold">{time}</span>
      </h2>
      <p className="caption truncate text-right">{about}</p>
      <div
        ref={ref}
        role="slider"
        tabIndex={0}
        aria-label={`${FIGURE_LABEL[figure]} over builds`}
        aria-valuemin={1}
        aria-valuemax={results.length}
        aria-valuenow={place + 1}
        aria-valuetext={`${time}, ${about}, ${shown ? CONDITION_LABEL[shown.verdict] : ''}`}
        className={cx('relative rounded', isMain ? 'h-56' : 'h-40', onPick && 'cursor-pointer')}
        onMouseMove={(event) => setCursor(indexOf(event))}
        onMouseLeave={() => setCursor(null)}
        onClick={(event) => pick(results[indexOf(event)])}
        onKeyDown={onKeyDown}
      >
        {plot && (
          <svg aria-hidden className="absolute h-full w-full text-xs" fill="none" stroke="currentColor">
            {plot.yTicks.map(({ y, label }) => (
              <g key={y}>
                <path d={`M${plot.box.left} ${y}H${plot.box.right}`} className="text-line" />
                <Label x={plot.box.left - 6} y={y + 4} anchor="end" text={label} />
              </g>
            ))}
            {plot.xTicks.map(({ x, label }) => (
              <Label key={x} x={x} y={size.heightPx - 4} anchor="middle" text={label} />
            ))}
            <path d={plot.steps} {...STROKES['Lasting step']} />
            <path d={plot.budget} {...STROKES.Budget} />
            {plot.baselineY !== null && (
              <path d={`M${plot.box.left} ${plot.baselineY}H${plot.box.right}`} {...STROKES.Baseline} />
            )}
            <path
              d={plot.line}
              strokeWidth={results.length > 1000 ? 1 : 1.5}
              strokeLinejoin="bevel"
              className="text-tone"
            />
            {plot.marks.map(({ verdict, path }) => (
              <path
                key={verdict}
                d={path}
                stroke="none"
                fill="currentColor"
                className={cx('text-tone', CONDITION_LOOKS[verdict].tone)}
              />
            ))}
            {cursor !== null && (
              <path d={`M${plot.pointAt(place).x} ${plot.box.top}V${plot.box.bottom}`} className="text-edge" />
            )}
            {picked.map((result) => {
              const { x, y } = plot.pointAt(results.indexOf(result));
              return <circle key={result.id} cx={x} cy={y} r={9} strokeWidth={2} className="text-ink" />;
            })}
          </svg>
        )}
      </div>
      {!isMain && (
        <p className={cx('mt-1 text-xs', step && step.afterMs > step.beforeMs ? 'text-warn' : 'text-muted')}>
          {step && describeStep(step)}
        </p>
      )}
    </section>
  );
}

function Label({ x, y, anchor, text }: { x: number; y: number; anchor: 'end' | 'middle'; text: string }): ReactNode {
  return (
    <text {...{ x, y }} textAnchor={anchor} stroke="none" fill="currentColor" className="text-muted">
      {text}
    </text>
  );
}

function Legend(): ReactNode {
  const entry = (name: string, drawing: ReactNode): ReactNode => (
    <li key={name} className="flex items-center pr-2">
      <svg aria-hidden className="mr-1 h-3 w-5" fill="currentColor">
        {drawing}
      </svg>
      {name}
    </li>
  );
  return (
    <ul aria-label="Legend" className="caption cluster col-span-full px-1">
      {[...VERDICTS]
        .reverse()
        .map((verdict) =>
          entry(
            CONDITION_LABEL[verdict],
            <path d={`M12 6${MARK_SHAPES[verdict]}`} className={cx('text-tone', CONDITION_LOOKS[verdict].tone)} />,
          ),
        )}
      {Object.entries(STROKES).map(([name, stroke]) =>
        entry(name, <path d="M0 6H18" stroke="currentColor" {...stroke} />),
      )}
      <li>A mark under the axis is a run without that figure. Whole sync and first playable count from the request.</li>
    </ul>
  );
}
