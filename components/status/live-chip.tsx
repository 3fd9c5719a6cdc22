import type { ReactNode } from 'react';
import type { Store } from '@/lib/run/overview';
import type { Run } from '@/lib/run/run';
import { ConditionChip } from './verdict';
import { useStatus } from './use-status';

/** Keeps its own time, so that the screen around it is not redrawn for every tick. */
export function LiveChip({ store, run }: { store?: Store; run: Run | undefined }): ReactNode {
  return <ConditionChip status={useStatus(store, run).status} />;
}
