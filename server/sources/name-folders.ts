import { folderIdOf, type FolderNames, type NamedFolder } from '@/lib/unit-log/folder-names';
import type { Run } from '@/lib/run/run';
import { now } from '../clock';
import { parseEvent } from '../journal/history';
import type { Journal } from '../journal/journal';
import { eventPages } from '../journal/pages';

const FOLDERS_AN_EVENT = 200;
const RUNS_A_PAGE = 500;

/** Names the folders in each of a store's runs, and returns how many runs have a folder that `names` knows. */
export async function nameStoreFolders(journal: Journal, store: string, names: FolderNames): Promise<number> {
  let named = 0;
  for (let offset = 0; ; offset += RUNS_A_PAGE) {
    const { operations } = journal.history.runs(store, { offset, limit: RUNS_A_PAGE });
    for (const { id } of operations) {
      // Retention may have taken it since the page was read.
      const run = journal.history.run(id);
      if (run && (await nameRunFolders(journal, run, names))) named += 1;
    }
    if (operations.length < RUNS_A_PAGE) return named;
  }
}

/** The names go into the run as events, so that its replay and its export have them. */
export async function nameRunFolders(journal: Journal, run: Run, names: FolderNames): Promise<boolean> {
  const paths = new Map<number, string | undefined>();
  for await (const page of eventPages(journal.history, run)) {
    for (const event of page.map(parseEvent)) {
      const id = folderIdOf(event) ?? -1;
      if (event.type === 'SYNCSCOPE_FOLDERS_NAMED') {
        for (const { folderid, path } of event.data.folders) paths.set(folderid, path);
      } else if (names.has(id) && !paths.has(id)) {
        paths.set(id, event.detail && 'path' in event.detail ? event.detail.path : undefined);
      }
    }
  }
  const known = Array.from(paths.keys()).flatMap((id) => names.get(id) ?? []);
  const changed = known.filter(({ folderid, path }) => paths.get(folderid) !== path).sort(parentsFirst);
  for (let start = 0; start < changed.length; start += FOLDERS_AN_EVENT) {
    const data = { folders: changed.slice(start, start + FOLDERS_AN_EVENT) };
    journal.append([{ time: now(), store: run.store, run: run.id, type: 'SYNCSCOPE_FOLDERS_NAMED', data }]);
  }
  return known.length > 0;
}

function parentsFirst(a: NamedFolder, b: NamedFolder): number {
  return a.path.length - b.path.length;
}
