import type { Pass } from '@/lib/events/passes';

export function cx(...names: (string | false | null | undefined)[]): string {
  return names.filter(Boolean).join(' ');
}

export const PASS_TONE: Record<Pass, string> = { 1: 'tone-files', 2: 'tone-metadata', 4: 'tone-playlists' };
