import { ChevronDown, ChevronUp, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { formatCount } from '@/lib/format/numbers';
import { serviceBanners, type Banner } from '@/lib/run/banners';
import { runName } from '@/lib/run/words';
import { useSnapshot } from '../live/use-live';
import { Button } from '../ui/button';
import { cx } from '../ui/classes';
import type { Query } from '../ui/links';
import { Code } from '../ui/text';
import { BANNER_LOOKS } from './banner-looks';
import { dismiss, isDismissable, useConnectionBanners, useUndismissed } from './use-banners';

const SHOWN_AT_FIRST = 3;

/** The way to where it happened. */
type Action = (banner: Banner) => ReactNode;

/** The tab of a run's screen that says more about it. */
export function placeOfBanner({ kind, folder, setting, run }: Banner): { label: string; query: Query } | undefined {
  if (kind === 'stalled' || (kind === 'budget-missed' && setting !== 'budgets.maxFailed')) {
    return { label: 'Show the time', query: { tab: 'time' } };
  }
  if (kind === 'playlist-unresolved') return { label: 'Show playlists', query: { tab: 'playlists' } };
  if (kind === 'files-failed' || kind === 'budget-missed' || (kind === 'limit-reached' && run?.source === 'engine')) {
    return { label: 'Show problems', query: { tab: 'problems' } };
  }
  return folder ? { label: 'Show folder', query: { tab: 'folder', folder } } : undefined;
}

/** Trouble that concerns every screen. */
export function ServiceBanners(): ReactNode {
  const service = useSnapshot((snapshot) => snapshot.service);
  const banners = [...useConnectionBanners(), ...(service ? serviceBanners(service) : [])];
  return <BannerList banners={useUndismissed(banners)} />;
}

/** Across the top of a screen. Each names its store, and can be dismissed. */
export function BannerList({ banners, action }: { banners: Banner[]; action?: Action }): ReactNode {
  const [all, setAll] = useState(false);
  if (banners.length === 0) return null;
  const more = banners.length - SHOWN_AT_FIRST;
  return (
    <div className="panel divide-y divide-line overflow-hidden">
      {(all ? banners : banners.slice(0, SHOWN_AT_FIRST)).map((banner) => (
        <BannerRow
          key={banner.id}
          banner={banner}
          origin={[banner.store?.name, banner.run?.source === 'unit' && runName(banner.run)].filter(Boolean).join(', ')}
          className="bg-wash/[0.06]"
        >
          {action?.(banner)}
          {isDismissable(banner) && <Button icon={X} look="quiet" label="Dismiss" onClick={() => dismiss(banner)} />}
        </BannerRow>
      ))}
      {more > 0 && (
        <div>
          <Button
            look="quiet"
            icon={all ? ChevronUp : ChevronDown}
            className="w-full"
            aria-expanded={all}
            onClick={() => setAll(!all)}
          >
            {all ? 'Show fewer' : `Show ${formatCount(more)} more`}
          </Button>
        </div>
      )}
    </div>
  );
}

interface FindingListProps {
  banners: Banner[];
  /** The run on screen. What stands from another names that run. */
  runId: number | undefined;
  action?: Action;
}

/** The causes behind a verdict. They are part of the record, and so cannot be dismissed. */
export function FindingList({ banners, runId, action }: FindingListProps): ReactNode {
  return (
    <div role="group" aria-label="Findings" className="divide-y divide-line">
      {banners.map((banner) => (
        <BannerRow
          key={banner.id}
          banner={banner}
          origin={banner.run && banner.run.id !== runId ? runName(banner.run) : ''}
          small
        >
          {action?.(banner)}
        </BannerRow>
      ))}
    </div>
  );
}

interface BannerRowProps {
  banner: Banner;
  origin: string;
  small?: boolean;
  className?: string;
  children: ReactNode;
}

/** What happened, where, and what to try. */
function BannerRow({ banner, origin, small, className, children }: BannerRowProps): ReactNode {
  const { kind, title, count = 1, code, path, folder, detail, advice, lines } = banner;
  const { icon: Icon, className: tone } = BANNER_LOOKS[kind];
  const place = path ?? (folder && `folder ${folder}`);
  const isCounted = count === 1 || title.includes(formatCount(count));
  return (
    <div
      role={kind === 'notice' ? 'status' : 'alert'}
      className={cx('flex items-start py-1.5 pl-4 pr-2', tone, className)}
    >
      <Icon aria-hidden className="mr-3 mt-0.5 h-4 w-4 shrink-0 text-tone" />
      <div className="min-w-0 flex-1 break-words">
        <p>
          {origin && <bdi className="font-semibold">{origin}: </bdi>}
          <span className="mr-1 font-semibold text-tone">{title}</span>{' '}
          {!isCounted && <span className="mr-1 whitespace-nowrap">{formatCount(count)} times </span>}
          {code && <Code>{code}</Code>}
        </p>
        <p className={cx('normal-nums text-muted', small && 'text-xs')}>
          {place && (
            <span className="text-ink">
              {count > 1 && kind !== 'stalled' ? 'First at ' : 'At '}
              <bdi>{place}</bdi>
              {(detail ?? advice) && ' · '}
            </span>
          )}
          {detail && `${detail.replace(/([^.])$/, '$1.')} `}
          {advice}
        </p>
        {lines && lines.length > 0 && <Lines lines={lines} />}
      </div>
      <div className="ml-2 flex shrink-0 flex-col items-center self-center sm:flex-row">{children}</div>
    </div>
  );
}

function Lines({ lines }: { lines: NonNullable<Banner['lines']> }): ReactNode {
  return (
    <ul aria-label="Lines at fault" tabIndex={0} className="my-1.5 max-h-24 overflow-auto rounded-lg bg-page px-3 py-2">
      {lines.map(({ line, text }) => (
        <li key={line} className="whitespace-pre-wrap break-all font-mono text-xs leading-5">
          <span className="mr-2 text-muted">Line {line} </span>
          {text}
        </li>
      ))}
    </ul>
  );
}
