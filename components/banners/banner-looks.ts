import {
  CircleHelp,
  FileWarning,
  FolderX,
  Flag,
  Gauge,
  Hourglass,
  Info,
  ListMusic,
  ListOrdered,
  Lock,
  OctagonX,
  Power,
  TriangleAlert,
  WifiOff,
  type LucideIcon,
} from 'lucide-react';
import { gravityOf, type BannerKind } from '@/lib/run/banners';
import { CONDITION_LOOKS } from '../status/verdict';

const look = (kind: BannerKind, icon: LucideIcon): { icon: LucideIcon; className: string } => ({
  icon,
  className: kind === 'notice' ? 'tone-muted' : CONDITION_LOOKS[gravityOf({ kind })].tone,
});

/** The shape tells the cause, and the colour its gravity. */
export const BANNER_LOOKS: Record<BannerKind, ReturnType<typeof look>> = {
  connection: look('connection', WifiOff),
  shutdown: look('shutdown', Power),
  lab: look('lab', WifiOff),
  service: look('service', TriangleAlert),
  notice: look('notice', Info),
  aborted: look('aborted', OctagonX),
  'medium-not-answering': look('medium-not-answering', Lock),
  'rule-broken': look('rule-broken', ListOrdered),
  'budget-missed': look('budget-missed', Flag),
  'folder-unreadable': look('folder-unreadable', FolderX),
  'limit-reached': look('limit-reached', Gauge),
  'files-failed': look('files-failed', FileWarning),
  'unit-error': look('unit-error', TriangleAlert),
  'playlist-unresolved': look('playlist-unresolved', ListMusic),
  stalled: look('stalled', Hourglass),
  incomplete: look('incomplete', CircleHelp),
};
