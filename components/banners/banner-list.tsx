import { ChevronDown, ChevronUp, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { formatCount, plural } from '@/lib/format/numbers';
import { runName } from '@/lib/run/words';
import type { Banner } from '@/lib/run/banners';
import { Button } from '../ui/button';
import { cx } from '../ui/classes';
import { Code } from '../ui/text';
import { BANNER_LOOKS } from './banner-looks';
import { dismiss, isDismissable } from './use-banners';

const SHOWN_AT_FIRST = 3;

interface BannerListProps {
  banners: Banner[];
  /** Off where the screen is about one store already. */
  naming?: boolean;
  /** Off in a recorded run, where a banner is part of the record. */
  dismissable?: boolean;
  /** The way to where it happened. */
  action?: (banner: Banner) => ReactNode;
}

export function BannerList({ banners, ...options }: BannerListProps): ReactNode {
  const [all, setAll] = useState(false);
  if (banners.length === 0) return null;
  const more = banners.length - SHOWN_AT_FIRST;
  return (
    <div className="grid grid-cols-1 gap-2">
      {(all ? banners : banners.slice(0, SHOWN_AT_FIRST)).map((banner) => (
        <BannerRow key={banner.id} banner={banner} {...options} />
      ))}
      {more > 0 && (
        <Button look="quiet" icon={all ? ChevronUp : ChevronDown} aria-expanded={all} onClick={() => setAll(!all)}>
          {all ? 'Show fewer' : `Show ${plural(more, 'more banner')}`}
        </Button>
      )}
    </div>
  );
}

function BannerRow(props: { banner: Banner } & Omit<BannerListProps, 'banners'>): ReactNode {
  const { banner, naming, dismissable = true, action } = props;
  const { kind, title, store, run, count = 1, code, folder, message, advice, lines } = banner;
  const { icon: Icon, className } = BANNER_LOOKS[kind];
  const origin = [naming && store?.name, run?.source === 'unit' && runName(run)].filter(Boolean).join(', ');
  return (
    <div
      role={kind === 'notice' ? 'status' : 'alert'}
      className={cx('flex items-start rounded-xl border border-wash/50 bg-wash/[0.08] py-2 pl-4 pr-2', className)}
    >
      <Icon aria-hidden className="mr-3 mt-2.5 h-5 w-5 shrink-0 text-tone" />
      <div className="flex min-w-0 flex-1 flex-wrap items-start">
        <div className="min-w-0 flex-1 basis-72 break-words">
          <p>
            {origin && <bdi className="font-semibold">{origin}: </bdi>}
            <span className="mr-2 font-semibold text-tone">{title}</span>{' '}
            {count > 1 && <span className="mr-2 whitespace-nowrap">{formatCount(count)} times </span>}
            {code && <Code>{code}</Code>}
          </p>
          <p className="text-muted">
            {folder && (
              <span className="text-ink">
                {count > 1 ? 'First in ' : 'In '}
                <bdi>{folder.startsWith('/') ? folder : `folder ${folder}`}</bdi>
                {' · '}
              </span>
            )}
            {message && `${message.replace(/([^.])$/, '$1.')} `}
            {advice}
          </p>
          {lines && lines.length > 0 && <Lines lines={lines} />}
        </div>
        <div className="mt-0.5 empty:hidden sm:ml-3">{action?.(banner)}</div>
      </div>
      {dismissable && isDismissable(banner) && (
        <Button icon={X} look="quiet" label="Dismiss" className="ml-1 mt-0.5" onClick={() => dismiss(banner)} />
      )}
    </div>
  );
}

function Lines({ lines }: { lines: NonNullable<Banner['lines']> }): ReactNode {
  return (
    <ul aria-label="Lines at fault" tabIndex={0} className="my-1.5 max-h-32 overflow-auto rounded-lg bg-page px-3 py-2">
      {lines.map(({ line, text }) => (
        <li key={line} className="whitespace-pre font-mono text-xs leading-5">
          <span className="mr-2 text-muted">Line {line} </span>
          {text}
        </li>
      ))}
    </ul>
  );
}
