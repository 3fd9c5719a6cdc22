import { FlaskConical, ListFilter } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Labels } from '@/lib/events/labels';
import type { Run } from '@/lib/run/run';
import { describeFaults } from '@/lib/run/words';
import { Chip } from '../ui/text';
import { useStatus } from './use-status';
import { ConditionChip } from './verdict';

export function LabelChips({ labels }: { labels: Labels }): ReactNode {
  return Object.entries(labels).map(([key, value]) => <Chip key={key}>{`${key}=${value}`}</Chip>);
}

/** All that sets a run apart from a plain sync of its store, so that one under a fault is not taken for a measurement. */
export function RunChips({ run }: { run: Run }): ReactNode {
  return (
    <>
      {run.faults && <Chip icon={FlaskConical}>Fault: {describeFaults(run.faults)}</Chip>}
      {run.profile !== null && <Chip icon={ListFilter}>Profile: {run.profile}</Chip>}
      <LabelChips labels={run.labels} />
    </>
  );
}

/** Keeps its own time, so that the screen around it is not redrawn for every tick. */
export function LiveChip({ run }: { run: Run }): ReactNode {
  return <ConditionChip status={useStatus(undefined, run).status} />;
}
