// How a verdict, or the condition of a run that has none yet, looks on every screen: a word, a shape and a colour.
import {
  CircleCheck,
  CircleHelp,
  Clock,
  Ear,
  Hourglass,
  LoaderCircle,
  Minus,
  OctagonX,
  Pause,
  TriangleAlert,
  Unplug,
  WifiOff,
  type LucideIcon,
} from 'lucide-react';
import type { ReactNode } from 'react';
import type { Verdict } from '@/lib/run/run';
import { CONDITION_LABEL, type Condition, type Status } from '@/lib/run/status';
import { PASS_TONE } from '../ui/classes';
import { Chip } from '../ui/text';

export const CONDITION_LOOKS: Record<Condition, { icon: LucideIcon; tone: string }> = {
  clean: { icon: CircleCheck, tone: 'tone-good' },
  warnings: { icon: TriangleAlert, tone: 'tone-warn' },
  failed: { icon: OctagonX, tone: 'tone-bad' },
  unknown: { icon: CircleHelp, tone: 'tone-ink' },
  idle: { icon: Minus, tone: 'tone-muted' },
  listening: { icon: Ear, tone: 'tone-muted' },
  waiting: { icon: Clock, tone: 'tone-muted' },
  syncing: { icon: LoaderCircle, tone: 'tone-ink' },
  stalled: { icon: Hourglass, tone: 'tone-warn' },
  suspended: { icon: Pause, tone: 'tone-ink' },
  removed: { icon: Unplug, tone: 'tone-muted' },
  disconnected: { icon: WifiOff, tone: 'tone-muted' },
};

type State = Pick<Status, 'condition' | 'pass'>;

export function statusTone({ condition, pass }: State): string {
  return condition === 'syncing' && pass ? PASS_TONE[pass] : CONDITION_LOOKS[condition].tone;
}

export function ConditionChip({ status, large }: { status: State; large?: boolean }): ReactNode {
  const { condition } = status;
  return (
    <Chip icon={CONDITION_LOOKS[condition].icon} tone={statusTone(status)} large={large} spin={condition === 'syncing'}>
      {CONDITION_LABEL[condition]}
    </Chip>
  );
}

export function VerdictChip({ verdict, large }: { verdict: Verdict; large?: boolean }): ReactNode {
  return <ConditionChip status={{ condition: verdict, pass: null }} large={large} />;
}
