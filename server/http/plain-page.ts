// For browsers too old for React: tables, CSS 2 and a timed refresh, with no script.
import { PASSES } from '@/lib/events/passes';
import { formatCount, plural } from '@/lib/format/numbers';
import { formatClock, formatDuration } from '@/lib/format/time';
import { PASS_LABEL, describeFaults } from '@/lib/run/words';
import { overviewBanners, type Banner } from '@/lib/run/banners';
import { currentRun, type Overview, type Store } from '@/lib/run/overview';
import type { Run } from '@/lib/run/run';
import { CONDITION_LABEL, passState, storeStatus } from '@/lib/run/status';
import { firstPlayableMs, livePosition } from '@/lib/run/timing';

const REFRESH_SECONDS = 2;
const MAX_BANNERS = 2;

const STYLE = `
body { margin: 0; padding: 8px 12px; background: #0c0f14; color: #e8ecf2; font: 16px/1.35 sans-serif }
h1 { margin: 0 0 8px; font-size: 18px }
p { margin: 0 0 6px }
small { color: #9aa5b5; font-size: 14px; font-weight: normal }
table { width: 100%; border-collapse: collapse; table-layout: fixed }
th, td { padding: 6px 8px 6px 0; border-top: 1px solid #2a3240; text-align: left; vertical-align: top }
th, td, p { word-wrap: break-word }
thead th { border: 0; color: #9aa5b5; font-size: 14px; font-weight: normal }
.banner { padding: 6px 10px; border-left: 4px solid #9aa5b5; background: #1b212b }
.banner.abort, .banner.rule { border-color: #ff8080 }
.banner.error, .banner.limit { border-color: #f5b84a }
b.aborted, b.failed { color: #ff8080 }
b.stalled { color: #f5b84a }
.pass1 { color: #5cb3ff } .pass2 { color: #b49cff } .pass4 { color: #3fd0b8 }`;

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

function small(text: string | null | undefined): string {
  return text ? `<br><small>${escapeHtml(text)}</small>` : '';
}

function bannerHtml({ kind, store, title, count = 1, folder, code, advice }: Banner): string {
  const heading = `${store ? `${store.name}: ` : ''}${title}${count > 1 ? ` (${formatCount(count)} times)` : ''}`;
  const rest = [folder?.startsWith('/') && folder, advice, code].filter(Boolean).join(' · ');
  return `<p class="banner ${kind}"><b>${escapeHtml(heading)}</b>${small(rest)}</p>`;
}

function passesHtml(run: Run, now: number): string {
  return PASSES.map((pass) => {
    const { state, figure } = passState(run, pass, livePosition(run, now));
    return `<span class="pass${pass}">${PASS_LABEL[pass]}</span> ${state}${figure === null ? '' : `, ${figure}`}`;
  }).join('<br>');
}

function countsHtml(run: Run): string {
  const { files, folders, failed, skipped } = run.counts;
  const playableMs = firstPlayableMs(run);
  return (
    (run.source === 'engine' || files > 0 ? `${plural(files, 'file')}, ${plural(folders, 'folder')}` : '') +
    small(run.source === 'engine' ? `${formatCount(failed)} failed, ${formatCount(skipped)} skipped` : null) +
    small(playableMs === null ? null : `Playable after ${formatDuration(playableMs)}`)
  );
}

function storeHtml(store: Store, now: number): string {
  const run = currentRun(store);
  const { condition, headline, percent, eta, path } = storeStatus(store, now);
  const state = `<b class="${condition}">${CONDITION_LABEL[condition]}${percent === null ? '' : ` ${percent}%`}</b>`;
  return `<tr><th scope="row">${escapeHtml(store.name)}${small(run?.faults && `Fault: ${describeFaults(run.faults)}`)}</th>
<td>${state}<br>${escapeHtml(eta ? `${headline}, ${eta}` : headline)}${small(path)}</td>
<td>${run ? passesHtml(run, now) : ''}</td><td>${run ? countsHtml(run) : ''}</td></tr>`;
}

export function renderPlainPage(overview: Overview, now: number): string {
  const banners = overviewBanners(overview);
  const hidden = banners.length - MAX_BANNERS;
  const stores =
    overview.stores.length === 0
      ? '<p>No mediastores yet.</p>'
      : `<table><thead><tr><th scope="col" width="20%">Mediastore</th><th scope="col" width="30%">State</th>
<th scope="col">Passes</th><th scope="col">Found</th></tr></thead>
<tbody>${overview.stores.map((store) => storeHtml(store, now)).join('\n')}</tbody></table>`;
  return `<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta http-equiv="refresh" content="${REFRESH_SECONDS}">
<meta name="viewport" content="width=device-width"><link rel="icon" href="data:,"><title>Syncscope</title>
<style>${STYLE}</style></head>
<body><div role="main"><h1>Syncscope <small>at ${formatClock(now)}</small></h1>
${banners.slice(0, MAX_BANNERS).map(bannerHtml).join('\n')}
${hidden > 0 ? `<p><small>And ${formatCount(hidden)} more.</small></p>` : ''}
${stores}</div></body></html>
`;
}
