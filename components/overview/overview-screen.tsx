'use client';

import { ChevronRight, HardDrive } from 'lucide-react';
import type { ReactNode } from 'react';
import { plural } from '@/lib/format/numbers';
import { gravestFirst, storeBanners, type Banner } from '@/lib/run/banners';
import { currentRun, type Store } from '@/lib/run/overview';
import { runStatus } from '@/lib/run/status';
import { VERDICTS } from '@/lib/run/verdict';
import { BannerList, placeOfBanner } from '../banners/banner-list';
import { useUndismissed } from '../banners/use-banners';
import { ServiceControls } from '../controls/service-controls';
import { useSnapshot } from '../live/use-live';
import { PageHeader } from '../shell/page-header';
import { ButtonLink } from '../ui/button';
import { runHref, storeHref } from '../ui/links';
import { Empty } from '../ui/states';
import { StoreCard } from './store-card';

export function OverviewScreen(): ReactNode {
  const stores = useSnapshot((snapshot) => snapshot.stores) ?? [];
  const service = useSnapshot((snapshot) => snapshot.service);
  const banners = useUndismissed(gravestFirst(stores.flatMap((store) => storeBanners(store))));
  const demo = 'Demo: the real engine is syncing generated media, slowed by a latency fault so that you can watch';

  return (
    <>
      <PageHeader title="Mediastores" about={service?.demo ? demo : tally(stores)}>
        <ServiceControls />
      </PageHeader>
      <BannerList
        banners={banners}
        action={(banner) => (
          <ButtonLink
            icon={ChevronRight}
            look="quiet"
            label={placeOfBanner(banner)?.label ?? 'Open'}
            href={hrefOf(banner, stores)}
          />
        )}
      />
      {stores.length === 0 ? (
        <div className="panel flex py-16">
          <Empty icon={HardDrive} title="No mediastores yet">
            {service?.readOnly
              ? 'Each one appears here as soon as Syncscope sees it.'
              : "Add a folder to watch it sync, or drop an exported run or a head unit's log on this page."}
          </Empty>
        </div>
      ) : (
        <div className="grid grid-cols-1 gap-3 lg:grid-cols-2">
          {stores.map((store) => (
            <StoreCard key={store.id} store={store} />
          ))}
        </div>
      )}
    </>
  );
}

/** By the verdict of each store's run, worst first, and then those that have none yet. */
function tally(stores: Store[]): string | null {
  const conditions = stores.flatMap((store) => currentRun(store) ?? []).map((run) => runStatus(run).condition);
  const parts = [...VERDICTS, 'syncing', 'suspended', 'waiting'].flatMap((word) => {
    const count = conditions.filter((condition) => condition === word).length;
    return count > 0 ? `${count} ${word === 'warnings' ? 'with warnings' : word}` : [];
  });
  return stores.length === 0 ? null : [plural(stores.length, 'mediastore'), ...parts].join(' · ');
}

function hrefOf(banner: Banner, stores: Store[]): string {
  const { store, run } = banner;
  const query = placeOfBanner(banner)?.query;
  const isCurrent = stores.some((listed) => currentRun(listed)?.id === run?.id);
  return run && !isCurrent ? runHref(run.id, query) : storeHref(store?.id ?? '', query);
}
