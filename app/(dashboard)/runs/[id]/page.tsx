import type { ReactNode } from 'react';
import { RunScreen } from '@/components/run/run-screen';

/** One page is built, and next.config.js sends every id to it. */
export function generateStaticParams(): { id: string }[] {
  return [{ id: '_' }];
}

export default function RunPage(): ReactNode {
  return <RunScreen />;
}
