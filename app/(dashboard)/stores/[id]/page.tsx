import type { ReactNode } from 'react';
import { StoreScreen } from '@/components/store/store-screen';

/** One page is built, and next.config.js sends every id to it. */
export function generateStaticParams(): { id: string }[] {
  return [{ id: '_' }];
}

export default function StorePage(): ReactNode {
  return <StoreScreen />;
}
