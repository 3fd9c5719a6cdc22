import { FolderOpen, Inbox } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Folder } from '@/lib/run/folders';
import type { Store } from '@/lib/run/overview';
import type { RunMoment } from '@/lib/run/replay';
import type { Run } from '@/lib/run/run';
import type { View } from '@/lib/run/timeline';
import { ChangesPanel } from '../answers/changes-panel';
import { TimePanel } from '../answers/time-panel';
import { EventsPanel } from '../events/events-panel';
import { FolderPanel } from '../folder-tree/folder-panel';
import type { LoadedRun } from '../live/use-run';
import { RestNote, useRestWhen } from '../folder-tree/rest';
import { ProblemCounts } from '../problems/problem-parts';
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

/** The tabs beside the tree. `questions` join those that answer one, and `tabs` come last. */
export function RunDetails(props: DetailsProps & { questions?: Tab[]; tabs: Tab[] }): ReactNode {
  const { run, moment, store, loading, rest, error, retry, selected, onFolder, onZoom, questions = [], tabs } = props;
  const chosenTab = useParam('tab');
  const folderRef = useParam('folder');

  useRestWhen(folderRef !== null && !selected, rest);

  const ofEvents = (draw: (moment: RunMoment) => ReactNode): ReactNode => {
    if (moment) return draw(moment);
    if (error) return <Failed what="the run" error={error} retry={retry} />;
    return run ? <Loading what="the run" /> : <Empty icon={Inbox} title="There is no run yet" />;
  };
  const ofRun = (draw: (run: Run) => ReactNode): ReactNode => (run ? draw(run) : ofEvents(() => null));
  // While events are missing from the page, the server lists the problems, so that none is overlooked.
  const whole = loading || rest || error ? run : undefined;
  const answers: Tab[] = [
    {
      id: 'problems',
      label: 'Problems',
      badge: run && <ProblemCounts {...run.counts} />,
      content: ofEvents((moment) => <ProblemsPanel key={run?.id} {...{ moment, whole, onFolder }} />),
    },
    { id: 'time', label: 'Time', content: ofRun((run) => <TimePanel run={run} onFolder={onFolder} />) },
  ];
  if (run?.source !== 'unit') {
    answers.push({ id: 'changes', label: 'Changes', content: ofRun((run) => <ChangesPanel key={run.id} run={run} />) });
  }
  const eventsTab: Tab = {
    id: 'events',
    label: 'Events',
    content: ofEvents((moment) => (
      <>
        <EventsPanel key={run?.id} moment={moment} />
        <RestNote rest={rest} />
      </>
    )),
  };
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
      ) : loading || rest ? (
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
      tabs={[...answers, ...questions, eventsTab, ...tabs, ...(folderRef === null ? [] : [folderTab])]}
      chosen={chosenTab}
      onChoose={(tab) => setParams({ tab })}
    />
  );
}
