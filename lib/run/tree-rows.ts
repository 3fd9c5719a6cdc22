import { PASSES, passName, type Pass } from '../events/passes';
import { formatCount, plural } from '../format/numbers';
import { formatDuration } from '../format/time';
import type { Folder } from './folders';
import { isOpen, type Run } from './run';

/** A folder and everything below it. */
export interface Totals {
  files: number;
  added: number;
  changed: number;
  removed: number;
  skipped: number;
  failed: number;
  ms: number;
}

export interface TreeRow {
  folder: Folder;
  totals: Totals;
  /** From 1, as ARIA counts, like `position`. */
  level: number;
  position: number;
  siblings: number;
  /** Undefined for a row with nothing to show below it. */
  expanded: boolean | undefined;
}

export interface TreeView {
  filter: string;
  onlyProblems: boolean;
  /** A flat list by each folder's own time, since a rolled-up time would always put the root first. */
  slowest: boolean;
  isExpanded: (folder: Folder) => boolean;
}

/** "+58 ~2 −3": added, changed and removed, less those that are 0. */
export function formatChanges({ added, changed, removed }: Pick<Totals, 'added' | 'changed' | 'removed'>): string {
  const signed = (sign: string, count: number): string[] => (count > 0 ? [sign + formatCount(count)] : []);
  return [...signed('+', added), ...signed('~', changed), ...signed('−', removed)].join(' ');
}

export function searchKey(text: string): string {
  return text.normalize('NFC').toLowerCase();
}

function ownTotals({ files, added, changed, removed, skipped, failed, ownMs }: Folder): Totals {
  return { files: files ?? 0, added, changed, removed, skipped, failed, ms: ownMs };
}

/** The rows to draw, top to bottom. It takes time in proportion to the folders, and no stack, however deep they go. */
export function treeRows(folders: readonly Folder[], view: TreeView): TreeRow[] {
  const wanted = searchKey(view.filter.trim());
  const totals = folders.map(ownTotals);
  const totalsOf = (folder: Folder): Totals => totals[folder.index] ?? ownTotals(folder);
  const shown = folders.map((folder) => {
    if (view.onlyProblems && totalsOf(folder).failed + folder.skipped === 0) return false;
    return wanted === '' || searchKey(folder.path ?? folder.name).includes(wanted);
  });
  const isShown = (folder: Folder): boolean => shown[folder.index] === true;

  if (view.slowest) {
    const flat = folders.filter(isShown).sort((a, b) => b.ownMs - a.ownMs);
    return flat.map((folder, index) => {
      return {
        folder,
        totals: totalsOf(folder),
        level: 1,
        position: index + 1,
        siblings: flat.length,
        expanded: undefined,
      };
    });
  }

  const roots = folders.filter((folder) => folder.parent === null);
  const topDown = [...roots];
  for (const folder of topDown) for (const child of folder.children) topDown.push(child);
  for (const folder of topDown.reverse()) {
    if (!folder.parent) continue;
    addTotals(totalsOf(folder.parent), totalsOf(folder));
    if (isShown(folder)) shown[folder.parent.index] = true;
  }

  const rows: TreeRow[] = [];
  const stack: TreeRow[] = [];
  const push = (siblings: Folder[], level: number): void => {
    for (let position = siblings.length; position > 0; position -= 1) {
      const folder = siblings[position - 1] as Folder;
      stack.push({ folder, totals: totalsOf(folder), level, position, siblings: siblings.length, expanded: undefined });
    }
  };
  push(roots.filter(isShown), 1);
  for (let row = stack.pop(); row; row = stack.pop()) {
    rows.push(row);
    if (!row.folder.children.some(isShown)) continue;
    row.expanded = view.isExpanded(row.folder);
    if (row.expanded) push(row.folder.children.filter(isShown), row.level + 1);
  }
  return rows;
}

function addTotals(sum: Totals, part: Totals): void {
  sum.files += part.files;
  sum.added += part.added;
  sum.changed += part.changed;
  sum.removed += part.removed;
  sum.skipped += part.skipped;
  sum.failed += part.failed;
  sum.ms += part.ms;
}

/**
 * The root stands for the whole run, so it shows the run's own counts. They hold also where the folders' do not add
 * up: in a tree that is still loading or too large, and in a run that was recorded without them.
 */
export function withRunCounts(row: TreeRow, { source, counts }: Run): TreeRow {
  if (source !== 'engine' || row.folder.path !== '/') return row;
  const { files, added, changed, removed, skipped, failed } = counts;
  return { ...row, totals: { files, added, changed, removed, skipped, failed, ms: row.totals.ms } };
}

export type FolderPassState =
  'done' | 'partly done' | 'reading' | 'cut short' | 'not reached' | 'nothing to do' | 'not reported';

/** A folder is done when all below it is. Until then, one whose own files are read is `partly done`. */
export function folderPassState(folder: Folder, pass: Pass, run: Run): FolderPassState {
  const { started, done, whole, hasSubfolders, children } = folder;
  const isPassOver = run.passes.some((span) => span.pass === pass && span.complete);
  const isLeaf = !hasSubfolders && children.length === 0;
  if (done & pass) return whole & pass || isPassOver || isLeaf ? 'done' : 'partly done';
  if (started & pass) return isOpen(run) && !isPassOver ? 'reading' : 'cut short';
  // A unit may send no folder events at all, so their absence says nothing.
  if (run.source === 'unit') return 'not reported';
  return isPassOver ? 'nothing to do' : 'not reached';
}

/** All that a row shows after its name, in words. */
export function describeRow({ folder, totals }: TreeRow, run: Run): string {
  const counted = (['added', 'changed', 'removed', 'failed', 'skipped'] as const).filter((name) => totals[name] > 0);
  return [
    ...PASSES.map((pass) => `${passName(pass)} pass ${folderPassState(folder, pass, run)}`),
    ...(totals.files > 0 ? [plural(totals.files, 'file')] : []),
    ...counted.map((name) => `${formatCount(totals[name])} ${name}`),
    ...(run.timed ? [formatDuration(totals.ms, run.resolutionMs)] : []),
  ].join(', ');
}
