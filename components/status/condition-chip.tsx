import {
  Check,
  CircleAlert,
  CircleDashed,
  Clock,
  Ear,
  FlaskConical,
  Hourglass,
  LoaderCircle,
  Minus,
  OctagonX,
  Pause,
  Unplug,
  WifiOff,
  type LucideIcon,
} from 'lucide-react';
import type { ReactNode } from 'react';
import type { Faults } from '@/lib/events/types';
import { describeFaults } from '@/lib/run/words';
import { CONDITION_LABEL, type Condition, type Status } from '@/lib/run/status';
import { PASS_TONE } from '../ui/classes';
import { Chip } from '../ui/text';

const LOOKS: Record<Condition, [icon: LucideIcon, tone: string]> = {
  idle: [Minus, 'tone-muted'],
  listening: [Ear, 'tone-muted'],
  waiting: [Clock, 'tone-muted'],
  syncing: [LoaderCircle, 'tone-ink'],
  stalled: [Hourglass, 'tone-warn'],
  suspended: [Pause, 'tone-ink'],
  clean: [Check, 'tone-ink'],
  warnings: [CircleAlert, 'tone-warn'],
  unknown: [CircleDashed, 'tone-muted'],
  removed: [Unplug, 'tone-muted'],
  failed: [OctagonX, 'tone-bad'],
  disconnected: [WifiOff, 'tone-muted'],
};

export function statusTone({ condition, pass }: Status): string {
  return condition === 'syncing' && pass ? PASS_TONE[pass] : LOOKS[condition][1];
}

export function ConditionChip({ status, large }: { status: Status; large?: boolean }): ReactNode {
  const { condition } = status;
  return (
    <Chip icon={LOOKS[condition][0]} tone={statusTone(status)} large={large} spin={condition === 'syncing'}>
      {CONDITION_LABEL[condition]}
    </Chip>
  );
}

/** Keeps a run under an injected fault from being taken for a real measurement. */
export function FaultChip({ faults }: { faults: Faults | null | undefined }): ReactNode {
  return faults && <Chip icon={FlaskConical}>Fault: {describeFaults(faults)}</Chip>;
}
