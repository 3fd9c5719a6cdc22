'use client';

import type { ReactNode } from 'react';
import { ImportButton } from '../imports/import-button';
import { PageHeader } from '../shell/page-header';
import { HistoryPanel } from './history-panel';

export function HistoryScreen(): ReactNode {
  return (
    <>
      <PageHeader title="Runs" about="Of every mediastore, those that have gone too">
        <ImportButton />
      </PageHeader>
      <div className="panel flex min-h-[20rem] flex-col overflow-hidden">
        <HistoryPanel />
      </div>
    </>
  );
}
