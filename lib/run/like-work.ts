// Whether two runs did the same work, so that their times say something about the build.
import { PASS, passName } from '../events/passes';
import { formatCount, plural } from '../format/numbers';
import { formatDuration } from '../format/time';
import { lacksStart, type Run } from './run';
import { describeFaults, describeScope } from './words';

/** One thing that decides how much work a run had. Null where its events do not tell. */
type Aspect = { value: string; words: string } | null;

const said = (words: string, value = words): Aspect => ({ value, words });

const hasListed = (run: Run): boolean =>
  !lacksStart(run) && run.passes.some(({ pass, complete }) => pass === PASS.files && complete);

function loadOf(run: Run): 'a first sync' | 'a forced resync' | 'a resync' | null {
  const { source, scope, reset, firstPlayable, state, counts } = run;
  if (reset || scope?.reset) return 'a first sync';
  if (source === 'unit') {
    if (firstPlayable?.existing) return 'a resync';
    return !lacksStart(run) && counts.added > 0 ? 'a first sync' : null;
  }
  const met = counts.files + counts.playlists;
  if (met > 0 && counts.added >= met) return 'a first sync';
  return met === 0 && state !== 'complete' ? null : scope?.force ? 'a forced resync' : 'a resync';
}

/** In the order in which a difference is worth saying. */
const ASPECTS = {
  source: ({ source }) => said(source === 'unit' ? "a head unit's sync" : "a sync by Syncscope's engine"),
  load: (run) => {
    const load = loadOf(run);
    return load && said(load);
  },
  scope: (run) => {
    const { scope, passes, state } = run;
    if (scope) return said(describeScope({ ...scope, force: false, reset: false }).join(', ') || 'all passes');
    if (state !== 'complete' || lacksStart(run)) return null;
    const names = passes.map(({ pass }) => passName(pass));
    return said(names.length === 3 ? 'all passes' : `${names.join(' and ') || 'no'} pass only`);
  },
  size: (run) => {
    // A unit counts only what it adds.
    if (!hasListed(run) || (run.source === 'unit' && loadOf(run) !== 'a first sync')) return null;
    const { files, playlists } = run.counts;
    return said(plural(files, 'file') + (playlists > 0 ? ` and ${plural(playlists, 'playlist')}` : ''));
  },
  fileSet: ({ fileSet }) => (fileSet === null ? null : said(`file set ${fileSet.slice(-6)}`, fileSet)),
  news: (run) => {
    if (run.state !== 'complete' || loadOf(run) !== 'a resync') return null;
    const { added, changed, removed } = run.counts;
    const news = Object.entries({ added, changed, removed, read: run.tagsRead }).filter(([, count]) => count > 0);
    return said(news.map(([what, count]) => `${formatCount(count)} ${what}`).join(', ') || 'nothing new');
  },
  profile: ({ profile }) => said(profile === null ? 'no profile' : `the profile ${profile}`),
  faults: ({ faults }) => {
    const words = faults ? describeFaults({ ...faults, latencyMs: 0 }) : '';
    return said(words || 'no fault', [words, ...[...(faults?.unreadable ?? [])].sort()].join('\n'));
  },
  latency: ({ faults }) => {
    const ms = faults?.latencyMs ?? 0;
    return said(ms > 0 ? `${formatDuration(ms)} of latency` : 'no latency fault', String(ms));
  },
} satisfies Record<string, (run: Run) => Aspect>;

type AspectName = keyof typeof ASPECTS;

const HEADINGS: Record<AspectName, string> = {
  source: 'Another indexer',
  load: 'Another kind of sync',
  scope: 'Other passes or another path',
  size: 'Another set of files',
  fileSet: 'Another set of files',
  news: 'Other changes to take in',
  profile: 'Another profile',
  faults: 'Another fault',
  latency: 'Another fault',
};
const NAMES = Object.keys(ASPECTS) as AspectName[];

/** A sentence for each way in which the work is known to differ. None means like work. */
export function workDifferences(a: Run, b: Run): string[] {
  const sentences = new Map<string, string>();
  for (const name of NAMES) {
    const [ofA, ofB, heading] = [ASPECTS[name](a), ASPECTS[name](b), HEADINGS[name]];
    if (!ofA || !ofB || ofA.value === ofB.value || sentences.has(heading)) continue;
    sentences.set(heading, `${heading}: ${ofA.words} in A, ${ofB.words} in B.`);
  }
  return Array.from(sentences.values());
}

/** Whether a run's events tell which files it met. A unit's resync does not. */
export function knowsItsFiles(run: Run): boolean {
  return ASPECTS.size(run) !== null;
}

/** What the runs of one trend share. */
export interface Work {
  key: string;
  title: string;
}

/**
 * A trend follows one medium, as two sticks with the same files differ in speed. Imported logs name none, and go by
 * their work alone. It also takes in every latency, which stands for a slower build and which each point shows.
 * A run that was cut short tells too little, and joins the latest of the `earlier` works that it agrees with.
 */
export function workOf(run: Run, earlier: Iterable<Work>): Work {
  const medium = run.source === 'unit' && run.imported ? 'Imported logs' : run.storeName;
  const aspects = NAMES.filter((name) => name !== 'latency').map((name) => ASPECTS[name](run));
  const values = [medium, ...aspects.map((aspect) => aspect?.value ?? null)];
  if (run.state !== 'complete' || lacksStart(run)) {
    for (const work of earlier) {
      const theirs = JSON.parse(work.key) as unknown[];
      if (values.every((value, index) => value === null || value === theirs[index])) return work;
    }
  }
  const usual = ['all passes', 'no profile', 'no fault'];
  const words = aspects.slice(1).flatMap((aspect) => (aspect && !usual.includes(aspect.words) ? aspect.words : []));
  return { key: JSON.stringify(values), title: [medium, ...words].join(' · ') };
}
