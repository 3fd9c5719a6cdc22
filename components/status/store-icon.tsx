import { FileDown, Folder, ScrollText, Usb, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Store, StoreKind } from '@/lib/run/overview';

const ICONS: Record<StoreKind, LucideIcon> = {
  folder: Folder,
  watched: Usb,
  demo: Usb,
  log: ScrollText,
  import: FileDown,
};

export function StoreIcon({ store }: { store: Store }): ReactNode {
  const Icon = ICONS[store.kind];
  return (
    <span className="shrink-0 rounded-lg bg-raised p-2 text-muted">
      <Icon aria-hidden className="h-5 w-5" />
    </span>
  );
}
