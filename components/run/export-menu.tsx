import { ChartGantt, Download, FileJson, FileText, ListChecks, Sheet } from 'lucide-react';
import type { ReactNode } from 'react';
import { runApi } from '../live/commands';
import { Menu } from '../ui/menu';

export function ExportMenu({ runId, timed }: { runId: number; timed: boolean }): ReactNode {
  const href = (format: string): string => `${runApi(runId)}/export?format=${format}`;
  return (
    <Menu
      label="Export"
      icon={Download}
      items={[
        { label: 'Report, for a ticket', icon: FileText, href: href('html') },
        { label: 'The whole run, to import elsewhere', icon: FileJson, href: href('jsonl') },
        { label: 'Problems, as CSV', icon: Sheet, href: href('csv-verdict') },
        { label: 'Results, as JUnit', icon: ListChecks, href: href('junit') },
        timed && { label: 'Timeline, as a trace for Perfetto', icon: ChartGantt, href: href('trace') },
      ]}
    />
  );
}
