import type { ReactNode } from 'react';
import { serviceBanners } from '@/lib/run/banners';
import { useSnapshot } from '../live/use-live';
import { BannerList } from './banner-list';
import { useConnectionBanners, useUndismissed } from './use-banners';

/** Trouble that concerns every screen. */
export function ServiceBanners(): ReactNode {
  const service = useSnapshot((snapshot) => snapshot.service);
  const banners = [...useConnectionBanners(), ...(service ? serviceBanners(service) : [])];
  return <BannerList banners={useUndismissed(banners)} />;
}
