import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { gravestFirst, serviceBanners, storeBanners, type Banner } from '@/lib/run/banners';
import type { Store } from '@/lib/run/overview';
import { BANNER_LOOKS } from '../banners/banner-looks';
import { dismiss, isDismissable, useConnectionBanners, useUndismissed } from '../banners/use-banners';
import { useSnapshot } from '../live/use-live';
import { ConnectionLight } from '../shell/connection-light';
import { Logo } from '../shell/logo';
import { ThemeButton } from '../shell/theme-button';
import { Button } from '../ui/button';
import { cx } from '../ui/classes';
import { MiddleCut } from '../ui/text';

interface KioskBarProps {
  stores: Store[];
  onOpen: (store: string, folder?: string) => void;
  children: ReactNode;
}

/** The gravest banner takes the place of the title, so that the tiles never move. */
export function KioskBar({ stores, onOpen, children }: KioskBarProps): ReactNode {
  const service = useSnapshot((snapshot) => snapshot.service);
  const [banner, ...others] = useUndismissed(
    gravestFirst([
      ...useConnectionBanners(),
      ...(service ? serviceBanners(service) : []),
      ...stores.flatMap((store) => storeBanners(store)),
    ]),
  );
  return (
    <header className="flex h-target shrink-0 items-center space-x-2">
      <h1 className="flex shrink-0 items-center px-2 text-lg font-semibold">
        <Logo />
        <span className={banner ? 'sr-only' : 'ml-3'}>Syncscope</span>
      </h1>
      {banner ? <KioskBanner banner={banner} others={others.length} onOpen={onOpen} /> : <span className="flex-1" />}
      {!banner && <ConnectionLight />}
      {children}
      <ThemeButton />
    </header>
  );
}

function KioskBanner({
  banner,
  others,
  onOpen,
}: { banner: Banner; others: number } & Pick<KioskBarProps, 'onOpen'>): ReactNode {
  const { kind, title, store, folder } = banner;
  const { icon: Icon, className } = BANNER_LOOKS[kind];
  const Body = store ? 'button' : 'p';
  return (
    <div role="alert" className={cx('flex min-w-0 flex-1 rounded-xl bg-wash/15', className)}>
      <Body
        onClick={store && (() => onOpen(store.id, folder))}
        className="flex h-target min-w-0 flex-1 items-center rounded-xl px-3 text-left text-lg"
      >
        <Icon aria-hidden className="mr-2.5 h-5 w-5 shrink-0 text-tone" />
        {store && <MiddleCut text={store.name} className="mr-2 max-w-[33%] shrink-0 font-semibold" />}
        <span className="flex-1 truncate font-medium text-tone">{title}</span>
        {others > 0 && <span className="ml-2 shrink-0 text-sm"> +{others} more</span>}
      </Body>
      {isDismissable(banner) && <Button icon={X} look="quiet" label="Dismiss" onClick={() => dismiss(banner)} />}
    </div>
  );
}
