import { CircleCheck, CircleSlash, Download, FolderOpen, SearchX, TriangleAlert } from 'lucide-react';
import { useCallback, useMemo, useState, type ReactNode } from 'react';
import { formatCount } from '@/lib/format/numbers';
import { PASS_LABEL, capitalise, duringPass } from '@/lib/run/words';
import { folderRef } from '@/lib/run/folders';
import { isOpen } from '@/lib/run/run';
import { placeOfProblem, type RunMoment, type RunProblem } from '@/lib/run/replay';
import { searchKey } from '@/lib/run/tree-rows';
import { runApi } from '../live/commands';
import { Button, ButtonLink } from '../ui/button';
import { PASS_TONE, cx } from '../ui/classes';
import { DetailPane } from '../ui/detail-pane';
import { SearchField, Select, Toolbar, type Option } from '../ui/fields';
import { PASS_OPTIONS } from '../ui/pass-options';
import { RowList } from '../ui/row-list';
import { Empty } from '../ui/states';
import { Path } from '../ui/text';
import { useMatches } from '../ui/use-matches';
import { useUrlState } from '../ui/use-url';

const OUTCOMES: Option[] = [
  ['', 'Failed and skipped'],
  ['failed', 'Failed'],
  ['skipped', 'Skipped'],
];

interface ProblemsPanelProps {
  moment: RunMoment;
  /** Without the filters and the export, for the kiosk. */
  bare?: boolean;
  onFolder: (folder: string) => void;
}

export function ProblemsPanel({ moment, bare, onFolder }: ProblemsPanelProps): ReactNode {
  const { run, tree, problems } = moment;
  const [text, setText] = useUrlState('problems');
  const [outcome, setOutcome] = useUrlState('outcome');
  const [pass, setPass] = useUrlState('problemPass');
  const [cursor, setCursor] = useState(-1);
  const [opened, setOpened] = useState<RunProblem>();

  const having = useCallback(
    (wanted: string) => (problem: RunProblem) =>
      problem.outcome === wanted &&
      (outcome === '' || outcome === wanted) &&
      (pass === '' || String(problem.pass) === pass) &&
      (text === '' || searchKey(`${placeOfProblem(problem, tree)} ${problem.reason}`).includes(searchKey(text))),
    [outcome, pass, text, tree],
  );
  // Failures come first, or one damaged track would be lost among a thousand skipped thumbnails.
  const failed = useMatches(
    problems,
    problems.length,
    useMemo(() => having('failed'), [having]),
  );
  const skipped = useMatches(
    problems,
    problems.length,
    useMemo(() => having('skipped'), [having]),
  );
  const count = failed.length + skipped.length;
  const problemAt = (row: number): RunProblem =>
    problems[failed[row] ?? skipped[row - failed.length] ?? 0] as RunProblem;
  const folder = opened && tree.folders.find(opened.folderid);

  return (
    <>
      {!bare && (
        <Toolbar>
          <SearchField label="Filter problems" value={text} onChange={setText} />
          <Select label="Outcome" options={OUTCOMES} value={outcome} onChange={setOutcome} />
          <Select label="Pass" options={PASS_OPTIONS} value={pass} onChange={setPass} />
          <ButtonLink icon={Download} href={`${runApi(run.id)}/export?format=csv`} download>
            CSV
          </ButtonLink>
        </Toolbar>
      )}
      {!bare && run.source === 'engine' && problems.length > 0 && (
        <p className="caption shrink-0 truncate border-b border-line px-3 leading-[1.9375rem]">
          {formatCount(run.counts.found)} found = {formatCount(run.counts.indexed)} indexed +{' '}
          {formatCount(run.counts.skipped)} skipped + {formatCount(run.counts.failed)} failed
        </p>
      )}
      {count > 0 ? (
        <RowList
          role="listbox"
          label="Problems"
          count={count}
          rowHeight={bare ? 1.2 : 1.4}
          cursor={cursor}
          onCursor={setCursor}
          onChoose={(row) => {
            setCursor(row);
            setOpened(problemAt(row));
          }}
          row={(row) => {
            const problem = problemAt(row);
            const content = <ProblemRow problem={problem} place={placeOfProblem(problem, tree)} bare={bare} />;
            return { selected: problem === opened, content };
          }}
        />
      ) : problems.length > 0 ? (
        <Empty icon={SearchX} title="No problem matches" />
      ) : (
        <Empty icon={CircleCheck} title={isOpen(run) ? 'No problems so far' : 'No problems'}>
          {run.source === 'unit'
            ? 'The unit reported no SYNC_ERROR.'
            : 'Anything skipped or failed is listed here, with the reason.'}
        </Empty>
      )}
      {opened && (
        <DetailPane label="Problem" onClose={() => setOpened(undefined)}>
          <p className="select-all whitespace-pre-wrap font-medium">{placeOfProblem(opened, tree)}</p>
          <p className="text-muted">
            {capitalise(opened.outcome)}
            {duringPass(opened.pass)}: {opened.reason}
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

export function ProblemRow({
  problem,
  place,
  bare,
}: {
  problem: RunProblem;
  place: string;
  bare?: boolean;
}): ReactNode {
  const { outcome, pass, reason } = problem;
  const Icon = outcome === 'failed' ? TriangleAlert : CircleSlash;
  return (
    <>
      <Icon aria-hidden className={cx('mx-3 h-4 w-4 shrink-0', outcome === 'failed' ? 'text-warn' : 'text-muted')} />
      <span className="mr-3 min-w-0 flex-1">
        <Path path={place} />
        <span className="caption block truncate">
          <span className={cx(outcome === 'failed' && 'text-warn')}>{capitalise(outcome)}</span> · {reason}
        </span>
      </span>
      {pass && !bare && (
        <span className={cx('mr-3 shrink-0 text-xs text-tone', PASS_TONE[pass])}> {PASS_LABEL[pass]} pass</span>
      )}
    </>
  );
}
