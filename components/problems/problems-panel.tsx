import { CircleCheck, Download, FolderOpen, List, SearchX } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { formatCount } from '@/lib/format/numbers';
import { folderRef } from '@/lib/run/folders';
import { placeOfProblem, type RunMoment, type RunProblem } from '@/lib/run/replay';
import { groupKey, type ReasonGroup } from '@/lib/run/replay-problems';
import { isOpen, type Run } from '@/lib/run/run';
import { PASS_LABEL, capitalise, duringPass } from '@/lib/run/words';
import { runApi } from '../live/commands';
import { Button, ButtonLink } from '../ui/button';
import { PASS_TONE, cx } from '../ui/classes';
import { DetailPane } from '../ui/detail-pane';
import { SearchField, Select, Toolbar, type Option } from '../ui/fields';
import { PASS_OPTIONS } from '../ui/pass-options';
import { Footnote, RowList, type Row } from '../ui/row-list';
import { Empty, Failed, Loading } from '../ui/states';
import { Code, Path } from '../ui/text';
import { useSettled, useUrlState } from '../ui/use-url';
import { GroupRow } from './problem-parts';
import { useFoldedGroups, useStoredGroups } from './use-problem-groups';

const OUTCOMES: Option[] = [
  ['', 'Failed and skipped'],
  ['failed', 'Failed'],
  ['skipped', 'Skipped'],
];

interface ProblemsPanelProps {
  moment: RunMoment;
  /** The run as it stands, when `moment` holds only its first events. */
  whole?: Run;
  /** Without the filters and the export, for the kiosk. */
  bare?: boolean;
  onFolder: (folder: string) => void;
}

/** A row for each reason. One at a time opens into its paths, and a path into its details. */
export function ProblemsPanel({ moment, whole, bare, onFolder }: ProblemsPanelProps): ReactNode {
  const { tree } = moment;
  const run = whole ?? moment.run;
  const [q, setText] = useUrlState('problems');
  const [outcome, setOutcome] = useUrlState('outcome');
  const [pass, setPass] = useUrlState('problemPass');
  const [openKey, setOpenKey] = useState<string | null>(null);
  const [cursor, setCursor] = useState(-1);
  const [opened, setOpened] = useState<RunProblem>();

  const folded = useFoldedGroups(moment, { q, outcome, pass });
  const stored = useStoredGroups(whole, { q: useSettled(q), outcome, pass }, openKey);
  const groups = whole ? stored.groups : folded;
  const openRow = groups?.findIndex((group) => groupKey(group) === openKey) ?? -1;
  const open = groups?.[openRow];
  const paths = open?.problems ?? [];

  const pathAt = (row: number): RunProblem | undefined => (row > openRow ? paths[row - openRow - 1] : undefined);
  const groupAt = (row: number): ReasonGroup => groups?.[row > openRow ? row - paths.length : row] as ReasonGroup;
  const onlyProblem = (group: ReasonGroup): RunProblem | undefined =>
    group.count === 1 && group !== open ? group.problems[0] : undefined;
  const choose = (row: number): void => {
    const problem = pathAt(row) ?? onlyProblem(groupAt(row));
    setOpened(problem);
    if (problem) return setCursor(row);
    const group = groupAt(row);
    setOpenKey(group === open ? null : groupKey(group));
    setCursor(groups?.indexOf(group) ?? -1);
  };
  const drawRow = (row: number): Row => {
    const problem = pathAt(row);
    if (problem) {
      const content = <PathRow place={placeOfProblem(problem, tree)} pass={bare ? null : problem.pass} />;
      return { selected: problem === opened, content };
    }
    const group = groupAt(row);
    const [first, only] = [group.problems[0], onlyProblem(group)];
    const place = first && placeOfProblem(first, tree);
    return {
      selected: only !== undefined && only === opened,
      content: <GroupRow group={group} place={place} expanded={only ? undefined : group === open} />,
    };
  };
  const folder = opened && tree.folders.find(opened.folderid);

  return (
    <>
      {!bare && (
        <Toolbar>
          <SearchField label="Filter problems" value={q} onChange={setText} />
          <Select label="Outcome" options={OUTCOMES} value={outcome} onChange={setOutcome} />
          <Select label="Pass" options={PASS_OPTIONS} value={pass} onChange={setPass} />
          <ButtonLink icon={Download} href={`${runApi(run.id)}/export?format=csv-verdict`} download>
            CSV
          </ButtonLink>
        </Toolbar>
      )}
      {stored.error ? (
        <Failed what="the problems" error={stored.error} retry={stored.retry} />
      ) : !groups ? (
        <Loading what="the problems" />
      ) : groups.length > 0 ? (
        <RowList
          role="listbox"
          label="Problems"
          count={groups.length + paths.length}
          rowHeight={bare ? 1.2 : 1.3}
          cursor={cursor}
          onCursor={setCursor}
          onChoose={choose}
          row={drawRow}
        />
      ) : q + outcome + pass !== '' ? (
        <Empty icon={SearchX} title="No problem matches" />
      ) : (
        <NothingListed run={run} />
      )}
      {open && paths.length > 0 && paths.length < open.count && (
        <Footnote>
          The first {formatCount(paths.length)} of {formatCount(open.count)} paths. Filter, or take the CSV, for the
          others.
        </Footnote>
      )}
      {opened && (
        <DetailPane label="Problem" onClose={() => setOpened(undefined)}>
          <p className="select-all whitespace-pre-wrap font-medium">{placeOfProblem(opened, tree)}</p>
          <p className="text-muted">
            {capitalise(opened.outcome)}
            {duringPass(opened.pass)}: {opened.reason} {opened.setting && <Code>{opened.setting}</Code>}
          </p>
          {folder && (
            <Button icon={FolderOpen} className="mt-2" onClick={() => onFolder(folderRef(folder))}>
              Show folder
            </Button>
          )}
        </DetailPane>
      )}
    </>
  );
}

function PathRow({ place, pass }: { place: string; pass: RunProblem['pass'] }): ReactNode {
  return (
    <>
      <span className="ml-5 mr-5 h-full shrink-0 border-l border-line" />
      <Path path={place} className="mr-3 flex-1" />
      {pass && <span className={cx('mr-8 shrink-0 text-xs text-tone', PASS_TONE[pass])}> {PASS_LABEL[pass]} pass</span>}
    </>
  );
}

/** An empty list is no all-clear: a run can abort, stall or break a rule without one item failing. */
function NothingListed({ run }: { run: Run }): ReactNode {
  if (run.verdict === 'clean') return <Empty icon={CircleCheck} title="No problems" />;
  const [worst] = run.findings;
  const what = run.source === 'unit' ? 'The log holds no SYNC_ERROR' : 'No item was listed as failed or skipped';
  return (
    <Empty icon={List} title={isOpen(run) ? `${what} so far` : what}>
      {worst && `That is no all-clear. ${worst.title}.`}
    </Empty>
  );
}
