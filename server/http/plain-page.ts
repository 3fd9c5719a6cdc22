// For browsers too old for React: tables, CSS 2 and a timed refresh, with no script.
import { PASSES } from '@/lib/events/passes';
import { formatCount, plural } from '@/lib/format/numbers';
import { formatClock, formatDuration } from '@/lib/format/time';
import { PASS_LABEL, describeFaults } from '@/lib/run/words';
import { gravityOf, overviewBanners, type Banner } from '@/lib/run/banners';
import { currentRun, type Overview, type Store } from '@/lib/run/overview';
import type { Run } from '@/lib/run/run';
import { CONDITION_LABEL, passState, storeStatus, type Condition } from '@/lib/run/status';
import { firstPlayableMs, livePosition } from '@/lib/run/timing';
import { gravestOf, worstFirst } from '@/lib/run/worst-first';

const REFRESH_SECONDS = 2;
const ROOMY_STORES = 4;
const NAME_LETTERS = 20;
const PATH_LETTERS = 28;

/** Signs of Latin-1 and ASCII, which any font has. The word and the colour go with them. */
const SHAPES: Partial<Record<Condition, string>> = {
  clean: 'ok',
  warnings: '!',
  stalled: '!',
  failed: '×',
  unknown: '?',
};

// A row has four lines at most, so that four stores and a banner fit 800 × 480. With three lines, six do.
const STYLE = `
body { margin: 0; padding: 4px 10px; background: #0c0f14; color: #e8ecf2; font: 16px/20px sans-serif }
h1 { margin: 0 0 4px; font-size: 16px }
p { margin: 0 }
small { color: #9aa5b5; font-size: 14px; line-height: 18px; font-weight: normal }
table { width: 100%; border-collapse: collapse; table-layout: fixed }
th, td { padding: 5px 8px 5px 0; border-top: 1px solid #2a3240; text-align: left; vertical-align: top }
thead th { padding: 2px 0; border: 0; color: #9aa5b5; font-size: 14px; font-weight: normal }
p { overflow: hidden; text-overflow: ellipsis; white-space: nowrap }
.wraps { max-height: 40px; white-space: normal; word-wrap: break-word }
.banner { padding: 3px 8px; border-left: 4px solid; background: #1b212b }
.shape { padding: 0 5px; border: 2px solid; font-size: 14px }
.crowded th, .crowded td { padding-top: 1px; padding-bottom: 1px; line-height: 19px }
.crowded .wraps { max-height: 38px } .crowded .fault { white-space: nowrap } .crowded .spare { display: none }
.clean { color: #70d67c } .failed { color: #ff8585 } .warnings, .stalled { color: #f5b84a }
.pass1 { color: #5cb3ff } .pass2 { color: #b49cff } .pass4 { color: #3fd0b8 }
@media (max-width: 600px) {
  thead { display: none }
  tr { display: block; overflow: hidden; padding: 4px 0; border-top: 1px solid #2a3240 }
  th, td { display: block; padding: 1px 0; border: 0 }
  td + td { float: left; width: 49%; margin-right: 1% }
  td p, .banner p, .crowded .wraps { max-height: none; white-space: normal }
}`;

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

/** Long names often differ only at their ends. */
function cutInMiddle(text: string, narrowLetters: number): string {
  // Chinese, Japanese and Korean letters are wider.
  const most = /[\u2e80-\ud7ff]/.test(text) ? narrowLetters * 0.7 : narrowLetters;
  const letters = Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment);
  const half = Math.floor(most / 2);
  return letters.length <= most ? text : `${letters.slice(0, half - 1).join('')}…${letters.slice(-half).join('')}`;
}

function small(text: string | null | false | undefined, className = ''): string {
  return text ? `<p class="${className}"><small>${escapeHtml(text)}</small></p>` : '';
}

function conditionHtml(condition: Condition): string {
  const shape = SHAPES[condition] ? `<span class="shape">${SHAPES[condition]}</span> ` : '';
  return `<b class="${condition}">${shape}${CONDITION_LABEL[condition]}</b>`;
}

function bannerHtml(banner: Banner, others: number): string {
  const { kind, store, title, folder, code, advice } = banner;
  const heading = `${store ? `${cutInMiddle(store.name, NAME_LETTERS)}: ` : ''}${title}`;
  const rest = [others > 0 && `And ${formatCount(others)} more`, folder?.startsWith('/') && folder, advice, code];
  return `<div class="banner ${kind === 'notice' ? '' : gravityOf(banner)}"><p><b>${escapeHtml(heading)}</b></p>
${small(rest.filter(Boolean).join(' · '))}</div>`;
}

function passesHtml(run: Run, now: number): string {
  return PASSES.map((pass) => {
    const { state, figure } = passState(run, pass, livePosition(run, now));
    return `<p><span class="pass${pass}">${PASS_LABEL[pass]}</span> <small>${state}${figure === null ? '' : `, ${figure}`}</small></p>`;
  }).join('');
}

function countsHtml(run: Run): string {
  const { files, folders, failed, skipped } = run.counts;
  const playableMs = firstPlayableMs(run);
  const isOurs = run.source === 'engine';
  const isCounted = isOurs || files > 0;
  return (
    small(isCounted && plural(files, 'file')) +
    small(isCounted && plural(folders, 'folder'), 'spare') +
    small(isOurs ? `${formatCount(failed)} failed, ${formatCount(skipped)} skipped` : plural(failed, 'error')) +
    small(playableMs !== null && `Playable after ${formatDuration(playableMs, run.resolutionMs)}`)
  );
}

function storeHtml(store: Store, now: number): string {
  const run = currentRun(store);
  const { condition, headline, percent, eta, path } = storeStatus(store, now);
  const gravest = gravestOf(store, now);
  const state = [
    gravest !== condition && conditionHtml(gravest),
    conditionHtml(condition),
    percent !== null && `${percent}%`,
  ];
  const name = `<p class="wraps" title="${escapeHtml(store.name)}">${escapeHtml(cutInMiddle(store.name, NAME_LETTERS))}</p>`;
  const faults = small(run?.faults && `Fault: ${describeFaults(run.faults)}`, 'wraps fault');
  return `<tr><th scope="row">${name}${faults}</th>
<td><div>${state.filter(Boolean).join(' ')}</div><p class="wraps">${escapeHtml(eta ? `${headline}, ${eta}` : headline)}</p>
${small(path && cutInMiddle(path, PATH_LETTERS), 'spare')}</td>
<td>${run ? passesHtml(run, now) : ''}</td><td>${run ? countsHtml(run) : ''}</td></tr>`;
}

export function renderPlainPage(overview: Overview, now: number): string {
  const [banner, ...others] = overviewBanners(overview);
  const rows = worstFirst(overview.stores, now).map((store) => storeHtml(store, now));
  const stores =
    overview.stores.length === 0
      ? '<p>No mediastores yet.</p>'
      : `<table class="${rows.length > ROOMY_STORES ? 'crowded' : ''}"><thead><tr><th scope="col" width="18%">Mediastore</th><th scope="col" width="31%">State</th>
<th scope="col" width="29%">Passes</th><th scope="col">Found</th></tr></thead>
<tbody>${rows.join('\n')}</tbody></table>`;
  return `<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta http-equiv="refresh" content="${REFRESH_SECONDS}">
<meta name="viewport" content="width=device-width"><link rel="icon" href="data:,"><title>Syncscope</title>
<style>${STYLE}</style></head>
<body><div role="main"><h1>Syncscope <small>at ${formatClock(now)}</small></h1>
${banner ? bannerHtml(banner, others.length) : ''}
${stores}</div></body></html>
`;
}
