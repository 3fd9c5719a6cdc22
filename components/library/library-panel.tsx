import { Library, SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { SearchField, Select, Toolbar, type Option } from '../ui/fields';
import { Empty } from '../ui/states';
import { useSettled, useUrlState } from '../ui/use-url';
import { FileTable } from './file-table';

const KINDS: Option[] = [
  ['', 'All kinds'],
  ['audio', 'Tracks'],
  ['video', 'Videos'],
  ['photo', 'Photos'],
];

export function LibraryPanel({ store }: { store: string }): ReactNode {
  const [text, setText] = useUrlState('library');
  const [kind, setKind] = useUrlState('kind');
  const q = useSettled(text).trim();
  const empty =
    q || kind ? (
      <Empty icon={SearchX} title="No file matches" />
    ) : (
      <Empty icon={Library} title="Nothing is indexed">
        Tracks, videos and photos appear here as a sync finds them.
      </Empty>
    );
  return (
    <>
      <Toolbar>
        <SearchField label="Search names and tags" value={text} onChange={setText} />
        <Select label="Kind" options={KINDS} value={kind} onChange={setKind} />
      </Toolbar>
      <FileTable store={store} query={{ q, kind }} empty={empty} />
    </>
  );
}
