import { FlaskConical, ListFilter } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Labels } from '@/lib/events/labels';
import type { Faults } from '@/lib/events/types';
import type { Run } from '@/lib/run/run';
import { describeFaults } from '@/lib/run/words';
import { Chip } from '../ui/text';

export { ConditionChip, statusTone } from './verdict';

/** Keeps a run under an injected fault from being taken for a real measurement. */
export function FaultChip({ faults }: { faults: Faults | null | undefined }): ReactNode {
  return faults && <Chip icon={FlaskConical}>Fault: {describeFaults(faults)}</Chip>;
}

export function LabelChips({ labels }: { labels: Labels }): ReactNode {
  return Object.entries(labels).map(([key, value]) => <Chip key={key}>{`${key}=${value}`}</Chip>);
}

/** All that sets a run apart from a plain sync of its store. */
export function RunChips({ run }: { run: Run }): ReactNode {
  return (
    <>
      <FaultChip faults={run.faults} />
      {run.profile !== null && <Chip icon={ListFilter}>Profile: {run.profile}</Chip>}
      <LabelChips labels={run.labels} />
    </>
  );
}
