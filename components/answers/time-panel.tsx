import { Timer } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatDuration } from '@/lib/format/time';
import { folderOf } from '@/lib/run/banners';
import { judgeBudgets } from '@/lib/run/budgets';
import { isOpen, type Run, type TimeSpent } from '@/lib/run/run';
import { TIME_SPENT_LABEL } from '@/lib/run/time-spent';
import { capitalise } from '@/lib/run/words';
import { cx } from '../ui/classes';
import { Empty } from '../ui/states';
import { Path } from '../ui/text';

const PARTS = Object.keys(TIME_SPENT_LABEL) as (keyof TimeSpent)[];
const BUDGET_LOOKS = {
  met: ['Met', 'text-muted'],
  missed: ['Missed', 'text-bad'],
  open: ['Open', 'text-muted'],
} as const;

/** "Where did the time go?" */
export function TimePanel({ run, onFolder }: { run: Run; onFolder: (folder: string) => void }): ReactNode {
  const { timeSpent, slowest } = run;
  const budgets = judgeBudgets(run);
  return (
    <div role="group" aria-label="Time spent" tabIndex={0} className="min-h-0 flex-1 overflow-y-auto pb-2">
      {timeSpent ? <Parts timeSpent={timeSpent} sentence={run.timeSpentSummary} /> : <Unmeasured run={run} />}
      {budgets.length > 0 && (
        <Listing title="Budgets">
          {budgets.map(({ key, result, message }) => (
            <li key={key} className="flex px-4 py-1">
              <span className={cx('w-16 shrink-0 font-medium', BUDGET_LOOKS[result][1])}>
                {BUDGET_LOOKS[result][0]}{' '}
              </span>
              <span className="min-w-0 break-words">{message}</span>
            </li>
          ))}
        </Listing>
      )}
      {slowest.length > 0 && (
        <Listing title="Slowest files and listings">
          {slowest.map(({ path, ms }, index) => (
            <li key={index}>
              <button
                type="button"
                className="flex h-target w-full items-center px-4 text-left hover:bg-ink/5"
                onClick={() => onFolder(folderOf(path))}
              >
                <Path path={path} className="flex-1" />
                <span className="ml-3 shrink-0"> {formatDuration(ms)}</span>
              </button>
            </li>
          ))}
        </Listing>
      )}
      {timeSpent && isOpen(run) && <p className="caption px-4 pt-3">The slowest files are listed when the run ends.</p>}
    </div>
  );
}

function Parts({ timeSpent, sentence }: { timeSpent: TimeSpent; sentence: string | null }): ReactNode {
  const mostMs = Math.max(1, ...PARTS.map((part) => timeSpent[part]));
  return (
    <div className="px-4 pt-3">
      <p className="mb-2 text-base font-semibold">{sentence}</p>
      <ul aria-label="Parts of the time">
        {PARTS.map((part) => (
          <li key={part} className="flex h-6 items-center">
            <span className="w-40 shrink-0 text-muted">{capitalise(TIME_SPENT_LABEL[part])} </span>
            <span className="h-2 flex-1 rounded-full bg-raised">
              <span
                className={cx('block h-full rounded-full', timeSpent[part] === mostMs ? 'bg-ink' : 'bg-edge')}
                style={{ width: `${(timeSpent[part] * 100) / mostMs}%` }}
              />
            </span>
            <span className="w-20 shrink-0 text-right">{formatDuration(timeSpent[part])}</span>
          </li>
        ))}
      </ul>
    </div>
  );
}

function Unmeasured({ run }: { run: Run }): ReactNode {
  if (run.source === 'unit') {
    return (
      <Empty icon={Timer} title="A unit's log does not say where its time went">
        It times neither its files nor its database. {run.timed && 'The timeline has the length of each pass.'}
      </Empty>
    );
  }
  if (isOpen(run)) return <Empty icon={Timer} title="Nothing has been measured yet" />;
  return (
    <Empty icon={Timer} title="This run did not record where its time went">
      It ended before it did any work, or comes from an earlier Syncscope.
    </Empty>
  );
}

function Listing({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <>
      <h3 className="caption mt-3 border-t border-line px-4 pb-1 pt-3">{title}</h3>
      <ul aria-label={title}>{children}</ul>
    </>
  );
}
