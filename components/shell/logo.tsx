import type { ReactNode } from 'react';

/** The three passes, as a timeline. */
export function Logo(): ReactNode {
  return (
    <svg aria-hidden viewBox="0 0 22 18" className="h-5 w-6 shrink-0">
      <rect className="tone-files fill-tone" width="10" height="5" rx="2" />
      <rect className="tone-metadata fill-tone" x="5" y="6.5" width="13" height="5" rx="2" />
      <rect className="tone-playlists fill-tone" x="15" y="13" width="7" height="5" rx="2" />
    </svg>
  );
}
