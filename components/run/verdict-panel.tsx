import { ChevronRight, Timer } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatRate, plural } from '@/lib/format/numbers';
import type { Banner } from '@/lib/run/banners';
import { isOpen, type Run } from '@/lib/run/run';
import { CONDITION_LABEL, runStatus, type Status } from '@/lib/run/status';
import { describeScope } from '@/lib/run/words';
import { FindingList } from '../banners/banner-list';
import { Headline, describeEnd } from '../status/headline';
import { CONDITION_LOOKS, VerdictChip, statusTone } from '../status/verdict';
import { cx } from '../ui/classes';
import { Path } from '../ui/text';

interface VerdictPanelProps {
  run: Run | undefined;
  status: Status;
  banners: Banner[];
  action: (banner: Banner) => ReactNode;
  onTime: () => void;
}

/** The conclusion and its causes. However many there are it keeps its size, so that nothing under it moves. */
export function VerdictPanel({ run, status, banners, action, onTime }: VerdictPanelProps): ReactNode {
  const { condition } = status;
  const { icon: Icon } = CONDITION_LOOKS[condition];
  const isJudged = run?.verdict === condition;
  // The findings say all that the run's own headline would. A store's may say more: of its log, or its other runs.
  const hasNews = !isJudged || status.headline !== runStatus(run).headline;
  const count = run?.findings.length ?? 0;
  return (
    <section aria-label="Verdict" className="panel flex flex-col overflow-hidden">
      <div className={cx('shrink-0 border-b border-line bg-wash/[0.07] px-4 py-3', statusTone(status))}>
        <div className="flex flex-wrap items-center">
          <Icon aria-hidden className={cx('mr-2.5 h-6 w-6 text-tone', condition === 'syncing' && 'animate-spin')} />
          <h2 className="mr-auto pr-3 text-xl font-semibold tracking-tight text-tone">{CONDITION_LABEL[condition]}</h2>
          {run?.verdict && !isJudged && <VerdictChip verdict={run.verdict} />}
          <p className="text-muted">
            {[
              run && isJudged && describeEnd(run),
              status.rate !== null && formatRate(status.rate),
              count > 0 && plural(count, 'finding') + (run && isOpen(run) ? ' so far' : ''),
            ]
              .filter(Boolean)
              .join(' · ')}
          </p>
        </div>
        {hasNews && (
          <div className="mt-1.5">
            <Headline status={status} />
          </div>
        )}
      </div>
      <div
        role="group"
        aria-label="Causes"
        tabIndex={banners.length > 0 ? 0 : undefined}
        className={cx('min-h-0 flex-auto overflow-y-auto', run && 'lg:h-0')}
      >
        {run?.verdict === 'clean' && <AllClear run={run} />}
        <FindingList banners={banners} runId={run?.id} action={action} />
      </div>
      {run?.timeSpentSummary && condition !== 'stalled' && (
        <button
          type="button"
          onClick={onTime}
          className="flex min-h-target shrink-0 items-center border-t border-line pl-4 pr-[1.125rem] text-left hover:bg-ink/5"
        >
          <Timer aria-hidden className="mr-3 h-4 w-4 shrink-0 text-muted" />
          <span className="flex-1 py-1">{run.timeSpentSummary}</span>
          <ChevronRight aria-hidden className="h-4 w-4 shrink-0 text-muted" />
        </button>
      )}
    </section>
  );
}

function AllClear({ run: { source, scope, firstPlayable } }: { run: Run }): ReactNode {
  const asked = describeScope(scope && { ...scope, force: false, reset: false });
  return (
    <div className="px-4 py-3">
      <p className="font-semibold">No problems{asked.length > 0 && ` in what was asked for: ${asked.join(', ')}`}</p>
      <p className="text-muted">
        {source === 'unit'
          ? 'The log is whole and in order, and the unit reported no error.'
          : 'Nothing failed, no limit left media out, and the sync never stood still.'}
      </p>
      {firstPlayable?.path && (
        <div className="mt-3">
          <p className="caption">The first playable file</p>
          <Path path={firstPlayable.path} />
        </div>
      )}
    </div>
  );
}
