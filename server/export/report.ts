// One HTML file for a ticket. It has no script, makes no request, and stays small whatever the runs hold.
import type { ChangeKind } from '@/lib/api/responses';
import { reasonKey } from '@/lib/export/problems';
import { formatCount, plural } from '@/lib/format/numbers';
import { formatDuration, formatPosition } from '@/lib/format/time';
import { judgeBudgets } from '@/lib/run/budgets';
import type { Run, TimeSpent, Verdict } from '@/lib/run/run';
import { CONDITION_LABEL } from '@/lib/run/status';
import { TIME_SPENT_LABEL } from '@/lib/run/time-spent';
import { firstPlayableMs } from '@/lib/run/timing';
import { VERDICTS, VERDICT_OF } from '@/lib/run/verdict';
import { capitalise, describeFaults, describeScope, describeStart, runName } from '@/lib/run/words';
import { packageVersion } from '../package-root';
import type { RunEvidence } from './evidence';
import { clip, markup, type Content, type Markup } from './markup';
import { REPORT_STYLE } from './report-style';
import { reportTimeline } from './report-timeline';

/** A list ends once it has passed its size, which keeps the file under 2 MB. */
const MOST_BYTES = { list: 30_000, problems: 200_000, summary: 100_000, runs: 800_000 };
const SIGNS: Record<Verdict, string> = { clean: '✓', warnings: '!', failed: '✕', unknown: '?' };

/** `trouble` says why the command as a whole did not do its job. */
export function reportHtml(all: readonly RunEvidence[], trouble?: string): string {
  const rank = ({ run }: RunEvidence): number => VERDICTS.indexOf(run.verdict ?? 'unknown');
  const worstFirst = [...all].sort((a, b) => rank(a) - rank(b));
  const worst = worstFirst[0]?.run;
  const subject = worst
    ? `${clip(worst.storeName)}: ${all.length > 1 ? plural(all.length, 'operation') : runName(worst)}`
    : 'No operation';
  const verdict = trouble === undefined && worst ? worst.verdict : 'unknown';
  const head = markup`<h1>${badge(verdict)}<bdi>${subject}</bdi></h1>
${trouble !== undefined && markup`<p class="finding failed"><strong>This report is not whole.</strong> ${trouble}</p>`}`;
  const articles = someOf(worstFirst, MOST_BYTES.runs, (one) => article(one, all.length > 1));
  const left = all.length - articles.length;

  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,"><title>${wordOf(verdict)} · ${subject}</title><style>${REPORT_STYLE}</style></head>
<body><main>${head}${all.length > 1 && summary(worstFirst)}${articles}
${left > 0 && markup`<p class="muted">Left out: the details of ${plural(left, 'more operation')}, none with a worse verdict than those above.</p>`}
</main><footer>Written by Syncscope ${packageVersion()} at ${new Date().toISOString()}.</footer></body></html>
`.text;
}

function someOf<T>(items: readonly T[], mostBytes: number, draw: (item: T) => Markup): Markup[] {
  const drawn: Markup[] = [];
  let bytes = 0;
  for (const item of items) {
    if (bytes >= mostBytes) break;
    const one = draw(item);
    bytes += Buffer.byteLength(one.text);
    drawn.push(one);
  }
  return drawn;
}

/** As many of `total` items as there are at hand and room for, and how many that leaves out. */
function list<T>(items: readonly T[], total: number, draw: (item: T) => Content, mostBytes = MOST_BYTES.list): Markup {
  const drawn = someOf(items, mostBytes, (item) => markup`<li>${draw(item)}</li>`);
  const left = total - drawn.length;
  return markup`<ul>${drawn}${left > 0 && markup`<li class="muted">And ${formatCount(left)} more, left out of this report.</li>`}</ul>`;
}

const pathOf = (path: string): Markup => markup`<bdi class="paths">${clip(path)}</bdi>`;
const wordOf = (verdict: Verdict | null): string => (verdict ? CONDITION_LABEL[verdict] : 'Not finished');
const signed = (verdict: Verdict | null): string => `${SIGNS[verdict ?? 'unknown']} ${wordOf(verdict)}`;
const badge = (verdict: Verdict | null): Markup => markup`<span class="verdict ${verdict}">${signed(verdict)}</span> `;
const timeOf = (run: Run, ms: number | null): string => (ms === null ? '–' : formatDuration(ms, run.resolutionMs));

function section(title: string, content: Content): Content {
  return content && markup`\n<h2>${title}</h2>${content}`;
}

function summary(all: readonly RunEvidence[]): Markup {
  const counts = VERDICTS.flatMap((verdict) => {
    const count = all.filter(({ run }) => run.verdict === verdict).length;
    return count > 0 ? `${CONDITION_LABEL[verdict]}: ${formatCount(count)}` : [];
  });
  const rows = someOf(
    all,
    MOST_BYTES.summary,
    ({ run }) => markup`<tr><td class="toned ${run.verdict}">${signed(run.verdict)}</td>
<td><a href="#run-${run.id}">${runName(run)}</a></td><td>${run.findings[0]?.title}</td><td class="number">${timeOf(run, run.durationMs)}</td></tr>`,
  );
  return markup`<p class="muted">${counts.join(' · ')}${rows.length < all.length && `. The worst ${formatCount(rows.length)} are listed.`}</p>
<table><tr><th>Verdict</th><th>Operation</th><th>Worst finding</th><th class="number">Took</th></tr>${rows}</table>`;
}

function article(evidence: RunEvidence, isOneOfMany: boolean): Markup {
  const { run } = evidence;
  const about = [
    describeStart(run),
    ...describeScope(run.scope),
    run.profile && `profile ${run.profile}`,
    run.faults && `fault: ${describeFaults(run.faults)}`,
  ];
  const notes = list(
    run.notes,
    run.notes.length,
    ({ at, text }) => markup`<span class="muted">${formatPosition(at, run.timed)}</span> ${clip(text, 2000)}`,
  );
  return markup`<article id="run-${run.id}">${isOneOfMany && markup`<h1>${badge(run.verdict)}${runName(run)}</h1>`}
<p class="muted">${clip(about.filter(Boolean).join(' · '), 600)}</p>
<p>${Object.entries(run.labels).map((label) => markup`<bdi class="label">${label.join('=')}</bdi>`)}</p>
${[
  findings(run),
  figures(run),
  section('Timeline', reportTimeline(run)),
  section('Budgets', budgets(run)),
  section('Where the time went', timeSpent(run)),
  section('Problems', problems(evidence)),
  section('Changes', changes(evidence)),
  section('Notes', run.notes.length > 0 && notes),
]}</article>`;
}

function findings(run: Run): Markup {
  if (run.verdict === 'clean') return markup`<p class="finding clean"><strong>No problems.</strong></p>`;
  return list(run.findings, run.findings.length, ({ kind, title, message }) => {
    return markup`<p class="finding ${VERDICT_OF[kind]}"><strong>${clip(title)}</strong>${clip(message.slice(title.length), 1200)}</p>`;
  });
}

function figures(run: Run): Markup {
  const { found, indexed, skipped, failed } = run.counts;
  const shown = {
    Took: timeOf(run, run.durationMs),
    'First playable': timeOf(run, firstPlayableMs(run)),
    ...(run.source === 'engine'
      ? { Found: formatCount(found), Indexed: formatCount(indexed) }
      : { Added: formatCount(run.counts.added) }),
    Skipped: formatCount(skipped),
    Failed: formatCount(failed),
  };
  return markup`<dl class="figures">${Object.entries(shown).map(([name, value]) => markup`<div><dt>${name}</dt><dd>${value}</dd></div>`)}</dl>`;
}

function budgets(run: Run): Content {
  const words = { met: '✓ Met', missed: '✕ Missed', open: 'Open' };
  const rows = judgeBudgets(run).map(
    ({ result, message }) => markup`<tr><td class="toned ${result}">${words[result]}</td><td>${message}</td></tr>`,
  );
  return rows.length > 0 && markup`<table>${rows}</table>`;
}

function timeSpent({ timeSpent: spent, timeSpentSummary, slowest, source }: Run): Markup {
  if (!spent)
    return markup`<p class="muted">${source === 'unit' ? "A unit's log does not tell." : 'This run did not measure it.'}</p>`;
  const parts = Object.keys(TIME_SPENT_LABEL) as (keyof TimeSpent)[];
  const mostMs = Math.max(1, ...parts.map((part) => spent[part]));
  const rows = parts.map(
    (part) => markup`<tr><td style="width:30%">${capitalise(TIME_SPENT_LABEL[part])}</td>
<td class="number" style="width:12%">${formatDuration(spent[part])}</td><td><div class="share" style="width:${((spent[part] * 100) / mostMs).toFixed(1)}%"></div></td></tr>`,
  );
  const slow = slowest.map(
    ({ path, ms }) => markup`<tr><td>${pathOf(path)}</td><td class="number">${formatDuration(ms)}</td></tr>`,
  );
  return markup`<p>${timeSpentSummary}.</p><table>${rows}</table>${slow.length > 0 && markup`<h3>The slowest files and listings</h3><table>${slow}</table>`}`;
}

function problems({ groups, examples }: RunEvidence): Markup {
  if (groups.size === 0) return markup`<p class="muted">No item is listed as skipped or failed.</p>`;
  const sorted = [...groups.values()].sort((a, b) => a.outcome.localeCompare(b.outcome) || b.count - a.count);
  const drawn = someOf(sorted, MOST_BYTES.problems, (group) => {
    const { outcome, reason, setting, count } = group;
    return markup`<h3><span class="toned${outcome === 'failed' && ' warnings'}">${formatCount(count)} ${outcome}</span> · ${clip(reason)}${setting && ` (${clip(setting)})`}</h3>
${list(examples.get(reasonKey(group)) ?? [], count, ({ path }) => pathOf(path))}`;
  });
  const left = sorted.slice(drawn.length).reduce((sum, { count }) => sum + count, 0);
  return markup`${drawn}${left > 0 && markup`<p class="muted">And ${formatCount(left)} more with other reasons, left out of this report.</p>`}`;
}

function changes({ run, changes: paths }: RunEvidence): Content {
  if (run.source === 'unit') return markup`<p class="muted">A unit's log names no files.</p>`;
  const kinds = (Object.keys(paths) as ChangeKind[]).filter((kind) => run.counts[kind] > 0);
  if (kinds.length === 0) return markup`<p class="muted">Nothing was added, changed or removed.</p>`;
  return kinds.map(
    (kind) => markup`<h3>${formatCount(run.counts[kind])} ${kind}</h3>${list(paths[kind], run.counts[kind], pathOf)}`,
  );
}
