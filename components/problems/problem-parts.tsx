import { ChevronDown, ChevronRight, CircleSlash, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatCount } from '@/lib/format/numbers';
import type { RunProblem } from '@/lib/run/replay';
import { isLoss, type ReasonGroup } from '@/lib/run/replay-problems';
import { capitalise } from '@/lib/run/words';
import { cx } from '../ui/classes';
import { Code, Path } from '../ui/text';

type Outcome = RunProblem['outcome'];

const ICONS = { failed: TriangleAlert, skipped: CircleSlash };

/** Failed and skipped items are never added up, so that each figure is one that the header has too. */
export function ProblemCounts(counts: Record<Outcome, number>): ReactNode {
  return (['failed', 'skipped'] as const).map((outcome) => {
    const Icon = ICONS[outcome];
    return (
      counts[outcome] > 0 && (
        <span
          key={outcome}
          title={capitalise(outcome)}
          className={cx('relative ml-2 flex items-center text-xs', outcome === 'failed' ? 'text-warn' : 'text-muted')}
        >
          <Icon aria-hidden className="mr-0.5 h-3 w-3 shrink-0" /> {formatCount(counts[outcome])}
          <span className="sr-only"> {outcome}</span>
        </span>
      )
    );
  });
}

interface GroupRowProps {
  group: ReasonGroup;
  /** Where its first problem is. */
  place: string | undefined;
  /** Undefined for a group that has nothing more to show. */
  expanded?: boolean;
}

/** One reason, and how often it applies. */
export function GroupRow({ group, place, expanded }: GroupRowProps): ReactNode {
  const { outcome, reason, setting, count } = group;
  const Icon = ICONS[outcome];
  const colour = isLoss(group) ? 'text-warn' : 'text-muted';
  const Chevron = expanded ? ChevronDown : ChevronRight;
  return (
    <>
      <Icon aria-hidden className={cx('mx-3 h-4 w-4 shrink-0', colour)} />
      <span className="mr-3 min-w-0 flex-1">
        <span className="block truncate normal-nums" title={reason}>
          {reason}
        </span>
        {place !== undefined && !expanded && (
          <span className="caption flex">
            {' '}
            <Path path={place} />
            {count > 1 && <span className="shrink-0 whitespace-pre"> and {formatCount(count - 1)} more</span>}
          </span>
        )}
      </span>
      {setting && isLoss(group) && !reason.includes(setting) && (
        <span className="mr-3 hidden lg:block">
          {' '}
          <Code>{setting}</Code>
        </span>
      )}
      <span className={cx('shrink-0 text-xs', colour)}>
        {' '}
        {formatCount(count)} {outcome}
      </span>
      <span className="flex w-8 shrink-0 justify-center text-muted">
        {expanded !== undefined && <Chevron role="img" aria-label={expanded ? 'open' : 'closed'} className="h-4 w-4" />}
      </span>
    </>
  );
}
