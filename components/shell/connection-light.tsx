import { LoaderCircle, Radio, WifiOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { useConnection } from '../live/use-live';
import { Chip } from '../ui/text';

const LOOKS = {
  connecting: { icon: LoaderCircle, tone: 'tone-muted', children: 'Connecting' },
  live: { icon: Radio, tone: 'tone-muted', children: 'Live' },
  lost: { icon: WifiOff, tone: 'tone-warn', children: 'Offline' },
};

export function ConnectionLight(): ReactNode {
  return (
    <span role="status" aria-label="Connection" className="flex shrink-0">
      <Chip {...LOOKS[useConnection().state]} />
    </span>
  );
}
