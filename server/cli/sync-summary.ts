import { passName } from '@/lib/events/passes';
import { formatCount, plural } from '@/lib/format/numbers';
import { formatDuration } from '@/lib/format/time';
import { explainAbort } from '@/lib/run/words';
import type { Store } from '@/lib/run/overview';
import type { Run } from '@/lib/run/run';
import type { History } from '../journal/history';

/** A stick may hold thousands of files that are not media. */
const MOST_LISTED = { failed: 200, skipped: 50 } as const;

/** What `syncscope sync` prints at its end. */
export function summarize(run: Run, store: Store, history: History): string[] {
  const { counts, firstPlayable, startedAt } = run;
  const amounts = (...keys: (keyof typeof counts)[]): string =>
    keys.map((key) => `${formatCount(counts[key])} ${key}`).join(', ');
  const passes = run.passes.map(({ pass, from, to }) => `${passName(pass)} ${formatDuration((to ?? from) - from)}`);
  const rows: [label: string, text: string | null | undefined | false][] = [
    ['Reset', run.reset?.message],
    ['Passes', passes.join(', ')],
    [
      'Playable',
      firstPlayable && `after ${formatDuration(firstPlayable.at - (startedAt ?? 0))}: ${firstPlayable.path}`,
    ],
    [
      'Found',
      `${plural(counts.found, 'item')} in ${plural(counts.folders, 'folder')}: ${amounts('indexed', 'skipped', 'failed')}`,
    ],
    ['Time', run.timeSpentSummary],
    ['Changes', amounts('added', 'changed', 'removed')],
    ['Database', store.database],
  ];
  return [
    headline(run, store),
    ...rows.flatMap(([label, text]) => (text ? [`  ${label.padEnd(10)}${text}`] : [])),
    '',
    `Verdict: ${run.verdict}`,
    ...run.findings.map(({ kind, message }) => `  ${kind}: ${message}`),
    ...problemLines(run, history, 'failed'),
    ...problemLines(run, history, 'skipped'),
  ];
}

function headline({ abort, durationMs }: Run, { mountpath }: Store): string {
  return abort
    ? `Aborted ${mountpath}: ${explainAbort(abort).what} (${abort.error}).`
    : `Synced ${mountpath} in ${formatDuration(durationMs ?? 0)}.`;
}

function problemLines(run: Run, history: History, outcome: keyof typeof MOST_LISTED): string[] {
  const { problems, total } = history.problems(run.id, { outcome }, { offset: 0, limit: MOST_LISTED[outcome] });
  if (total === 0) return [];
  const rest = total - problems.length;
  return [
    '',
    `${outcome === 'failed' ? 'Failed' : 'Skipped'} (${formatCount(total)}):`,
    ...problems.map(({ path, pass, reason }) => `  ${path}  [${passName(pass ?? 1)} pass]  ${reason}`),
    ...(rest > 0 ? [`  and ${formatCount(rest)} more: --json and the dashboard's Problems tab list them all.`] : []),
  ];
}
