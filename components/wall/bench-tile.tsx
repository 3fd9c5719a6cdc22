import { memo, type ReactNode } from 'react';
import { formatWait } from '@/lib/format/time';
import { benchCondition, type Bench } from '@/lib/lab/benches';
import type { BenchStore } from '@/lib/lab/messages';
import { CONDITION_LABEL, type Condition } from '@/lib/run/status';
import { isTroubled } from '@/lib/run/worst-first';
import { ConditionMark } from '../kiosk/condition-mark';
import { CONDITION_LOOKS } from '../status/verdict';
import { cx } from '../ui/classes';
import { MiddleCut } from '../ui/text';

/** Each says less than the one before: the stores with their headlines, by name, as shapes with the worst one's headline, or as shapes. */
export const BENCH_LAYOUTS = [
  { detail: 'headlines', width: 24, height: 13.5 },
  { detail: 'names', width: 13, height: 8.5 },
  { detail: 'worst', width: 12, height: 4.5 },
  { detail: 'shapes', width: 9.5, height: 3.5 },
] as const;
const MOST_STORES = 4;

export function wordFor(condition: Condition): string {
  return condition === 'disconnected' ? 'Offline' : CONDITION_LABEL[condition];
}

/** In one unit, since a small tile has room for no more. */
function formatAge(ms: number): string {
  const minutes = Math.floor(ms / 60_000);
  if (minutes === 0) return formatWait(ms);
  return minutes < 120
    ? `${minutes} min`
    : minutes < 2880
      ? `${Math.floor(minutes / 60)} h`
      : `${Math.floor(minutes / 1440)} d`;
}

function describeStore({ condition, gravest, headline, percent, finding }: BenchStore, online: boolean): string {
  const hidden = gravest !== condition && finding !== null ? `${finding}. ` : '';
  return (online ? '' : 'Last seen: ') + hidden + (percent === null ? headline : `${headline}, ${percent}%`);
}

interface BenchTileProps {
  bench: Bench;
  detail: (typeof BENCH_LAYOUTS)[number]['detail'];
}

export const BenchTile = memo(function BenchTile({ bench, detail }: BenchTileProps): ReactNode {
  const { name, online, silentMs, url, problem, stores } = bench;
  const condition = benchCondition(bench);
  const age = silentMs === null ? '' : ` ${formatAge(silentMs)}`;
  const mark = (
    <ConditionMark condition={condition} word={wordFor(condition) + age} className={cx(!online && '!text-ink')} />
  );
  const told = [
    problem,
    ...stores.map((store) => `${store.name}: ${wordFor(store.gravest)}. ${describeStore(store, online)}`),
  ];
  const isSmall = detail === 'worst' || detail === 'shapes';
  const [worst] = stores;
  // The bench's problem takes a store's line, and so does the count of those left out.
  const room = MOST_STORES - Number(problem !== null && !isSmall);
  const shown = stores.slice(0, stores.length > room ? room - 1 : room);
  const more = stores.length - shown.length;

  return (
    <article
      aria-label={name}
      className={cx(
        'relative flex min-w-0 flex-col overflow-hidden rounded-[0.4em] border-2 leading-[1.25]',
        isSmall ? 'justify-center px-[0.35em]' : 'px-[0.6em] py-[0.3em]',
        CONDITION_LOOKS[condition].tone,
        !online
          ? 'hatched border-dashed border-ink bg-panel'
          : isTroubled(condition)
            ? 'border-tone bg-wash/15'
            : 'border-line bg-panel',
      )}
      // Nothing green stands on a bench that is not heard from.
      style={online ? undefined : { ['--good' as string]: 'var(--muted)' }}
    >
      <div className={cx('flex items-center', detail === 'headlines' ? 'text-[1.5em]' : 'text-[1.2em]')}>
        <h2 className="mr-[0.3em] min-w-0 flex-1 font-semibold">
          <MiddleCut text={name} />
        </h2>
        {detail === 'headlines' && mark}
      </div>
      {isSmall ? (
        <>
          <div className="flex items-center justify-between">
            {/* The first store's shape is the bench's too, and the smallest tile has no room for it twice. */}
            {detail === 'shapes' && worst?.gravest === condition ? (
              <span className="font-semibold text-tone">{wordFor(condition)}</span>
            ) : (
              mark
            )}
            <span className="ml-[0.2em] flex h-[1.1em] min-w-0 flex-wrap justify-end overflow-hidden text-[0.8em]">
              {shown.map((store) => (
                <ConditionMark key={store.id} condition={store.gravest} wordless />
              ))}
              {more > 0 && <span className="leading-[1.1]">+{more}</span>}
            </span>
          </div>
          {detail === 'worst' && (
            <p className="truncate text-[0.75em] text-muted">
              {problem ?? (worst ? describeStore(worst, online) : 'No mediastores')}
            </p>
          )}
        </>
      ) : (
        <>
          {detail === 'names' && <div className="text-[1.15em]">{mark}</div>}
          <ul className={cx('mt-[0.15em]', detail === 'names' && 'text-[0.9em]')}>
            {problem !== null && (
              <li className={cx('font-medium text-warn', detail === 'names' ? 'truncate' : 'line-clamp-2')}>
                {problem}
              </li>
            )}
            {shown.map((store) => (
              <StoreLine key={store.id} {...{ store, online }} withHeadline={detail === 'headlines'} />
            ))}
            {more > 0 && <li className="text-muted">and {more} more, none worse</li>}
            {stores.length === 0 && <li className="text-muted">No mediastores</li>}
          </ul>
        </>
      )}
      {url !== null && (
        <a
          href={url}
          rel="noreferrer"
          aria-label={`Open ${name}`}
          title={[online ? name : `${name}, as last heard${age} ago`, ...told].filter(Boolean).join('\n')}
          className="absolute left-0 top-0 h-full w-full hover:bg-ink/5"
        />
      )}
    </article>
  );
});

interface StoreLineProps {
  store: BenchStore;
  online: boolean;
  withHeadline: boolean;
}

function StoreLine({ store, online, withHeadline }: StoreLineProps): ReactNode {
  return (
    <li className={cx(withHeadline && 'mt-[0.15em] border-t border-ink/10 pt-[0.1em]')}>
      <div className="flex items-center">
        {!withHeadline && <ConditionMark condition={store.gravest} wordless className="mr-[0.3em]" />}
        <MiddleCut text={store.name} className="flex-1" />
        {withHeadline && <ConditionMark condition={store.gravest} className="ml-[0.5em]" />}
      </div>
      {withHeadline && <p className="truncate text-[0.8em] text-muted">{describeStore(store, online)}</p>}
    </li>
  );
}
