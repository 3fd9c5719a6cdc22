import { Gauge, Info, ListOrdered, OctagonX, Power, TriangleAlert, WifiOff, type LucideIcon } from 'lucide-react';
import type { BannerKind } from '@/lib/run/banners';

export const BANNER_LOOKS: Record<BannerKind, { icon: LucideIcon; className: string }> = {
  connection: { icon: WifiOff, className: 'tone-warn border-dashed' },
  shutdown: { icon: Power, className: 'tone-ink' },
  abort: { icon: OctagonX, className: 'tone-bad' },
  rule: { icon: ListOrdered, className: 'tone-bad' },
  error: { icon: TriangleAlert, className: 'tone-warn' },
  limit: { icon: Gauge, className: 'tone-warn' },
  notice: { icon: Info, className: 'tone-muted' },
};
