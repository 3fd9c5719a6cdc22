import { isPassing, type Banner } from '@/lib/run/banners';
import { useConnection } from '../live/use-live';
import { Signal, useSignal } from '../ui/signal';
import { readStored, writeStored } from '../ui/storage';

const KEY = 'syncscope.dismissed';
const MOST_REMEMBERED = 200;

const dismissed = new Signal(typeof window === 'undefined' ? [] : (readStored(KEY)?.split('\n') ?? []));

export function isDismissable(banner: Banner): boolean {
  return !isPassing(banner);
}

const keyOf = (banner: Banner): string => encodeURIComponent(banner.id.replace(/[\ud800-\udfff]/g, ''));

export function dismiss(banner: Banner): void {
  dismissed.set([...dismissed.get(), keyOf(banner)].slice(-MOST_REMEMBERED));
  writeStored(KEY, dismissed.get().join('\n'));
}

export function useUndismissed(banners: Banner[]): Banner[] {
  const keys = useSignal(dismissed);
  return banners.filter((banner) => !keys.includes(keyOf(banner)));
}

export function useConnectionBanners(): Banner[] {
  const connection = useConnection();
  if (connection.state !== 'lost') return [];
  return [
    {
      id: 'connection',
      kind: 'connection',
      title: 'Connection to the server lost',
      detail: connection.refusal ?? undefined,
      advice: 'This is the last known state. The page reconnects by itself, and catches up.',
      time: connection.since,
    },
  ];
}
