import { useMemo, useState } from 'react';
import { folderRef, type Folder } from '@/lib/run/folders';
import type { TreeView } from '@/lib/run/tree-rows';
import { setParams, useParam, useUrlState } from '../ui/use-url';

export interface TreeControls {
  view: TreeView;
  setFilter: (filter: string) => void;
  toggle: (option: 'slowest' | 'onlyProblems') => void;
  /** Whether folders that no one has opened or closed are open. */
  allOpen: boolean;
  setAllOpen: (open: boolean) => void;
  setOpen: (folder: Folder, open: boolean) => void;
}

/** What the tree shows. The folders above `kept` stay open whatever else is closed. */
export function useTreeView(kept: Folder | undefined): TreeControls {
  const [filter, setFilter] = useUrlState('folders');
  const slowest = useParam('slowest') !== null;
  const onlyProblems = useParam('onlyProblems') !== null;
  const [{ allOpen, chosen }, setOpened] = useState({ allOpen: true, chosen: new Map<string, boolean>() });
  const keptRef = kept && folderRef(kept);
  const [revealedRef, setRevealedRef] = useState(keptRef);

  const opening = (folders: Folder[], open: boolean): Map<string, boolean> =>
    new Map([...chosen, ...folders.map((folder) => [folderRef(folder), open] as const)]);
  const view = useMemo(() => {
    const isOpen = (folder: Folder): boolean => allOpen || folder.path === '/' || filter !== '' || onlyProblems;
    const isExpanded = (folder: Folder): boolean => chosen.get(folderRef(folder)) ?? isOpen(folder);
    return { filter, slowest, onlyProblems, isExpanded };
  }, [filter, slowest, onlyProblems, allOpen, chosen]);

  if (keptRef !== revealedRef) {
    setRevealedRef(keptRef);
    const closed: Folder[] = [];
    for (let above = kept?.parent; above; above = above.parent) if (!view.isExpanded(above)) closed.push(above);
    if (closed.length > 0) setOpened({ allOpen, chosen: opening(closed, true) });
  }

  return {
    view,
    allOpen,
    setFilter,
    toggle: (option) => setParams({ [option]: view[option] ? null : 1 }),
    setAllOpen: (open) => setOpened({ allOpen: open, chosen: new Map() }),
    setOpen: (folder, open) => setOpened({ allOpen, chosen: opening([folder], open) }),
  };
}
