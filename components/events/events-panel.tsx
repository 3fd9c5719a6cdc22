import { ArrowDownToLine, Pause, SearchX } from 'lucide-react';
import { useCallback, useState, type ReactNode } from 'react';
import { MMSYNC_TYPES, SYNCSCOPE_TYPES, eventClass } from '@/lib/events/catalogue';
import type { JournalEvent } from '@/lib/events/types';
import { passOfEvent, shortType, summariseEvent } from '@/lib/run/event-words';
import { formatCount, plural } from '@/lib/format/numbers';
import { PASS_LABEL } from '@/lib/run/words';
import { isOpen } from '@/lib/run/run';
import type { RunMoment } from '@/lib/run/replay';
import { searchKey } from '@/lib/run/tree-rows';
import { Button } from '../ui/button';
import { PASS_TONE, cx } from '../ui/classes';
import { DetailPane } from '../ui/detail-pane';
import { SearchField, Select, Toolbar, type Option } from '../ui/fields';
import { PASS_OPTIONS } from '../ui/pass-options';
import { RowList } from '../ui/row-list';
import { Empty } from '../ui/states';
import { useMatches } from '../ui/use-matches';
import { useSettled, useUrlState } from '../ui/use-url';
import { EventDetail } from './event-detail';
import { PullDialog } from './pull-dialog';

const TYPES: Option[] = [
  ['', 'All types'],
  ...[...MMSYNC_TYPES, ...SYNCSCOPE_TYPES].map((type): Option => [type, shortType(type)]),
];
const CLASSES: Option[] = [
  ['', 'All classes'],
  ['sync', 'Sync'],
  ['general', 'General'],
  ['syncscope', "Syncscope's own"],
];
const TROUBLE: Partial<Record<JournalEvent['type'], string>> = {
  MMSYNC_EVENT_SYNC_ERROR: 'text-warn',
  MMSYNC_EVENT_SYNCABORTED: 'text-bad',
  SYNCSCOPE_RULE_BROKEN: 'text-bad',
};

export function EventsPanel({ moment }: { moment: RunMoment }): ReactNode {
  const { run, events, positions } = moment;
  const [text, setText] = useUrlState('events');
  const [type, setType] = useUrlState('type');
  const [ofClass, setClass] = useUrlState('class');
  const [pass, setPass] = useUrlState('eventPass');
  const [pausedAt, setPausedAt] = useState<number | null>(null);
  const [following, setFollowing] = useState(isOpen(run));
  const [cursor, setCursor] = useState(-1);
  const [opened, setOpened] = useState<JournalEvent>();
  const [pulling, setPulling] = useState(false);

  const wanted = searchKey(useSettled(text).trim());
  const test = useCallback(
    (event: JournalEvent) =>
      (type === '' || event.type === type) &&
      (ofClass === '' || eventClass(event.type) === ofClass) &&
      (pass === '' || String(passOfEvent(event)) === pass) &&
      (wanted === '' || searchKey(`${event.type} ${summariseEvent(event)}`).includes(wanted)),
    [type, ofClass, pass, wanted],
  );
  const count = Math.min(pausedAt ?? Infinity, moment.count);
  const matches = useMatches(events, count, test);
  const eventAt = (row: number): JournalEvent => events[matches[row] ?? 0] as JournalEvent;
  const point = (row: number): void => {
    setCursor(row);
    setFollowing(false);
  };
  const togglePause = (): void => {
    setPausedAt(pausedAt === null ? count : null);
    setFollowing(true);
  };

  return (
    <>
      <Toolbar>
        <SearchField label="Filter events" value={text} onChange={setText} />
        <Select label="Type" className="w-32" options={TYPES} value={type} onChange={setType} />
        <Select label="Class" className="w-32" options={CLASSES} value={ofClass} onChange={setClass} />
        <Select label="Pass" options={PASS_OPTIONS} value={pass} onChange={setPass} />
      </Toolbar>
      <div className="flex shrink-0 items-center border-b border-line pl-3 pr-2">
        <p className="caption flex-1 truncate">
          {matches.length < count && `${formatCount(matches.length)} of `}
          {plural(count, 'event')}
          {pausedAt !== null && ` · paused, ${formatCount(moment.count - count)} more since`}
        </p>
        <Button icon={Pause} look="quiet" aria-pressed={pausedAt !== null} onClick={togglePause}>
          Pause the list
        </Button>
        <Button icon={ArrowDownToLine} look="quiet" onClick={() => setPulling(true)}>
          Pull…
        </Button>
      </div>
      {matches.length === 0 ? (
        <Empty icon={SearchX} title="No event matches" />
      ) : (
        <RowList
          role="listbox"
          label="Events"
          count={matches.length}
          cursor={cursor}
          onCursor={point}
          onChoose={(row) => {
            point(row);
            setOpened(eventAt(row));
          }}
          onBrowse={() => setFollowing(false)}
          reveal={following ? { index: matches.length - 1, key: matches.length } : undefined}
          row={(row) => {
            const event = eventAt(row);
            const seconds = ((positions[matches[row] ?? 0] ?? 0) / 1000).toFixed(3);
            return {
              selected: event === opened,
              content: <EventRow event={event} time={run.timed ? `${seconds} s` : null} />,
            };
          }}
        />
      )}
      {opened && (
        <DetailPane label="Event" onClose={() => setOpened(undefined)}>
          <EventDetail event={opened} />
        </DetailPane>
      )}
      {pulling && <PullDialog from={run.firstSeq - 1} onClose={() => setPulling(false)} />}
    </>
  );
}

function EventRow({ event, time }: { event: JournalEvent; time: string | null }): ReactNode {
  const pass = passOfEvent(event);
  const line = event.detail?.line;
  return (
    <>
      <span className="caption w-20 shrink-0 truncate pr-3 text-right">{time ?? (line && `line ${line}`)} </span>
      <span className={cx('w-16 shrink-0 text-xs text-tone', pass && PASS_TONE[pass])}>
        {pass && PASS_LABEL[pass]}{' '}
      </span>
      <code
        className={cx(
          'w-64 max-w-[50%] shrink-0 truncate text-xs',
          TROUBLE[event.type],
          event.code === undefined && 'text-muted',
        )}
      >
        {shortType(event.type)}{' '}
      </code>
      <span className="mx-2 min-w-0 flex-1 truncate text-muted">{summariseEvent(event)}</span>
    </>
  );
}
