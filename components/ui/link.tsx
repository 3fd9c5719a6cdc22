import NextLink from 'next/link';
import type { ComponentProps, ReactNode } from 'react';

/** Never prefetched: the thread that would draw those pages also relays the sync's events. */
export function Link(props: ComponentProps<typeof NextLink>): ReactNode {
  return <NextLink prefetch={false} {...props} />;
}
