import { FolderOpen, Inbox } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Folder } from '@/lib/run/folders';
import type { Store } from '@/lib/run/overview';
import type { RunMoment } from '@/lib/run/replay';
import type { View } from '@/lib/run/timeline';
import { EventsPanel } from '../events/events-panel';
import { FolderPanel } from '../folder-tree/folder-panel';
import type { LoadedRun } from '../live/use-run';
import { ProblemsPanel } from '../problems/problems-panel';
import { Empty, Failed, Loading } from '../ui/states';
import { Tabs, type Tab } from '../ui/tabs';
import { setParams, useParam } from '../ui/use-url';

export interface DetailsProps extends LoadedRun {
  store: Store | undefined;
  selected: Folder | undefined;
  onFolder: (folder: string) => void;
  onZoom: (span: View) => void;
}

/** The tabs beside the tree. `tabs` follow those that every run has. */
export function RunDetails(props: DetailsProps & { tabs: Tab[] }): ReactNode {
  const { run, moment, store, loading, error, retry, selected, onFolder, onZoom, tabs } = props;
  const chosenTab = useParam('tab');
  const folderRef = useParam('folder');

  const ofEvents = (draw: (moment: RunMoment) => ReactNode): ReactNode => {
    if (moment) return draw(moment);
    if (error) return <Failed what="the run" error={error} retry={retry} />;
    return run ? <Loading what="the run" /> : <Empty icon={Inbox} title="There is no run yet" />;
  };
  const problems = moment?.problems;
  const ownTabs: Tab[] = [
    {
      id: 'problems',
      label: 'Problems',
      count: problems?.length,
      warn: run && (run.counts.failed > 0 || run.source === 'unit'),
      content: ofEvents((moment) =>
        loading && moment.problems.length === 0 ? (
          <Loading what="the problems" />
        ) : (
          <ProblemsPanel key={run?.id} moment={moment} onFolder={onFolder} />
        ),
      ),
    },
    { id: 'events', label: 'Events', content: ofEvents((moment) => <EventsPanel key={run?.id} moment={moment} />) },
  ];
  const folderTab: Tab = {
    id: 'folder',
    label: 'Folder',
    content: ofEvents((moment) =>
      selected ? (
        <FolderPanel
          {...{ moment, store }}
          folder={selected}
          onZoom={onZoom}
          onClose={() => setParams({ folder: null, tab: null })}
        />
      ) : loading ? (
        <Loading what="the folder" />
      ) : (
        <Empty icon={FolderOpen} title="This run has not entered that folder">
          {folderRef}
        </Empty>
      ),
    ),
  };

  return (
    <Tabs
      label="Details"
      tabs={[...ownTabs, ...tabs, ...(folderRef === null ? [] : [folderTab])]}
      chosen={chosenTab}
      onChoose={(tab) => setParams({ tab })}
    />
  );
}
