import { ChartGantt, Download, FileJson, Sheet } from 'lucide-react';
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
        { label: 'The whole run, to import elsewhere', icon: FileJson, href: href('jsonl') },
        { label: 'Problems, as CSV', icon: Sheet, href: href('csv') },
        timed && { label: 'Timeline, as a trace for Perfetto', icon: ChartGantt, href: href('trace') },
      ]}
    />
  );
}
