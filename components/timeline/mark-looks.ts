import {
  ChevronsUp,
  Crosshair,
  DatabaseBackup,
  Flag,
  FlaskConical,
  Info,
  MessageSquare,
  Music,
  OctagonX,
  Pause,
  Play,
  TriangleAlert,
  type LucideIcon,
} from 'lucide-react';
import type { TimelineMark } from '@/lib/run/timeline-marks';

export const MARK_LOOKS: Record<TimelineMark['kind'], { icon: LucideIcon; tone: string }> = {
  abort: { icon: OctagonX, tone: 'tone-bad' },
  missed: { icon: Flag, tone: 'tone-bad' },
  budget: { icon: Flag, tone: 'tone-muted' },
  error: { icon: TriangleAlert, tone: 'tone-warn' },
  note: { icon: MessageSquare, tone: 'tone-ink' },
  playable: { icon: Music, tone: 'tone-ink' },
  priority: { icon: ChevronsUp, tone: 'tone-ink' },
  suspend: { icon: Pause, tone: 'tone-muted' },
  resume: { icon: Play, tone: 'tone-muted' },
  reset: { icon: DatabaseBackup, tone: 'tone-muted' },
  fault: { icon: FlaskConical, tone: 'tone-muted' },
  notice: { icon: Info, tone: 'tone-muted' },
  scope: { icon: Crosshair, tone: 'tone-muted' },
};
