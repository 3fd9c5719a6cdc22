'use client';

import { Eye, Network } from 'lucide-react';
import { usePathname } from 'next/navigation';
import type { ReactNode } from 'react';
import { ServiceBanners } from '../banners/banner-list';
import { DropZone } from '../imports/drop-zone';
import { useConnection, useSnapshot } from '../live/use-live';
import { cx } from '../ui/classes';
import { Link, ServerLost } from '../ui/link';
import { Chip } from '../ui/text';
import { AwaitSnapshot } from './await-snapshot';
import { ConnectionLight } from './connection-light';
import { Logo } from './logo';
import { ThemeButton } from './theme-button';

const SECTIONS = [
  { href: '/', label: 'Mediastores', within: /^\/(stores|audit|$)/ },
  { href: '/runs', label: 'Runs', within: /^\/runs/ },
  { href: '/compare', label: 'Compare', within: /^\/compare/ },
  { href: '/trends', label: 'Trends', within: /^\/trends/ },
  { href: '/kiosk', label: 'Kiosk', within: /^\/kiosk/ },
];

const PAGE_WIDTH = 'mx-auto w-full max-w-[110rem] px-3 sm:px-6';

/** What every screen but the kiosk stands in. */
export function Shell({ children }: { children: ReactNode }): ReactNode {
  const pathname = usePathname();
  const readOnly = useSnapshot(({ service }) => service.readOnly);
  const lab = useSnapshot(({ service }) => service.lab);
  const isLost = useConnection().state === 'lost';
  return (
    <ServerLost value={isLost}>
      <div className="flex min-h-screen flex-col">
        <header className="border-b border-line bg-panel">
          <div className={cx(PAGE_WIDTH, 'flex flex-wrap items-center')}>
            <Link href="/" className="mr-6 flex h-12 items-center text-base font-semibold tracking-tight">
              <Logo />
              <span className="ml-2.5">Syncscope</span>
            </Link>
            <nav aria-label="Screens" className="order-last flex w-full sm:order-none sm:w-auto">
              {SECTIONS.map(({ href, label, within }) => (
                <Link
                  key={href}
                  href={href}
                  aria-current={within.test(pathname) ? 'page' : undefined}
                  className={cx(
                    'flex h-12 items-center border-b-2 px-2 sm:px-3 pt-0.5 font-medium',
                    within.test(pathname) ? 'border-ink' : 'border-transparent text-muted hover:text-ink',
                  )}
                >
                  {label}
                </Link>
              ))}
            </nav>
            <div className="ml-auto flex items-center space-x-2">
              {lab?.state === 'connected' && (
                <span className="hidden max-w-[14rem] lg:flex">
                  <Chip icon={Network}>In the lab as {lab.bench}</Chip>
                </span>
              )}
              {readOnly && <Chip icon={Eye}>Read-only</Chip>}
              <ConnectionLight />
              <ThemeButton />
            </div>
          </div>
        </header>
        <main className={cx(PAGE_WIDTH, 'flex flex-1 flex-col space-y-3 py-3')}>
          <AwaitSnapshot>
            <ServiceBanners />
            {children}
            <DropZone />
          </AwaitSnapshot>
        </main>
      </div>
    </ServerLost>
  );
}
