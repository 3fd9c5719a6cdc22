import { folderIdOf, type FolderNames, type NamedFolder } from '@/lib/unit-log/folder-names';
import type { Run } from '@/lib/run/run';
import { now } from '../../clock';
import { parseEvent } from '../../journal/history';
import type { Journal } from '../../journal/journal';
import { eventPages } from '../../journal/pages';

const FOLDERS_AN_EVENT = 200;
const RUNS_A_PAGE = 500;

/** The names that a unit's database gives the folders of a log, in its past runs and in those to come. */
export class UnitFolders {
  private readonly names = new Map<string, FolderNames>();

  constructor(private readonly journal: Journal) {}

  of(store: string): FolderNames {
    const names = this.names.get(store) ?? byId(JSON.parse(this.kept(store)) as NamedFolder[]);
    this.names.set(store, names);
    return names;
  }

  has(store: string, folders: NamedFolder[]): boolean {
    return this.kept(store) === JSON.stringify(folders);
  }

  /** Returns how many of the store's runs have one of these folders. */
  async nameStore(store: string, folders: NamedFolder[]): Promise<number> {
    const { journal } = this;
    const names = byId(folders);
    const isFollowed = (): boolean => journal.store(store)?.kind === 'log';
    if (isFollowed()) this.names.set(store, names);
    let named = 0;
    for (let offset = 0, more = true; more; offset += RUNS_A_PAGE) {
      const { operations } = journal.history.runs(store, { offset, limit: RUNS_A_PAGE });
      for (const { id } of operations) {
        // Retention may have taken it since the page was read.
        const run = journal.history.run(id);
        if (run && (await nameRunFolders(journal, run, names))) named += 1;
      }
      more = operations.length === RUNS_A_PAGE;
    }
    if (isFollowed()) this.keep(store, folders);
    return named;
  }

  /** Whether the run has one of these folders. */
  nameRun(run: Run, folders: NamedFolder[]): Promise<boolean> {
    return nameRunFolders(this.journal, run, byId(folders));
  }

  forget(store: string): void {
    this.names.delete(store);
    this.keep(store, []);
  }

  /** For the lines that come after a restart. No store's id has a slash in it. */
  private keep(store: string, folders: NamedFolder[]): void {
    this.journal.append([], { store: `${store}/folders`, value: JSON.stringify(folders) });
  }

  private kept(store: string): string {
    return this.journal.history.bookmark(`${store}/folders`) ?? '[]';
  }
}

function byId(folders: NamedFolder[]): FolderNames {
  return new Map(folders.map((folder) => [folder.folderid, folder]));
}

/** The names go into the run as events, so that its replay and its export have them. */
async function nameRunFolders(journal: Journal, run: Run, names: FolderNames): Promise<boolean> {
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
