import { CornerLeftUp, Folder, HardDrive, House, Usb, type LucideIcon } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ServerFoldersResponse } from '@/lib/api/responses';
import { commands } from '../live/commands';
import { usePage } from '../live/use-page';
import { Button } from '../ui/button';
import { FormDialog } from '../ui/dialog';
import { TextField } from '../ui/fields';
import { PagedList } from '../ui/paged-list';
import { MiddleCut } from '../ui/text';
import { useSettled } from '../ui/use-url';

const PLACE_ICONS: Record<ServerFoldersResponse['places'][number]['kind'], LucideIcon> = {
  home: House,
  mount: Usb,
  root: HardDrive,
};

/** File managers and shells put quotes around a path that is copied from them. */
const unquote = (text: string): string => text.trim().replace(/^(["'])(.*)\1$/, '$2');

/** Browses the server's folders and mounts. The list follows a typed path, and the path follows the list. */
export function AddFolderDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [{ text, isTyped }, setChoice] = useState({ text: '', isTyped: false });
  const path = isTyped ? unquote(text) : text;
  const settled = useSettled(path);
  const list = usePage<ServerFoldersResponse>(['folders'], '/api/folders', { path: isTyped ? settled : path });
  // A half-typed path lists nothing, and the places must not go with it.
  const [places, setPlaces] = useState<ServerFoldersResponse['places']>([]);
  if (list.page && list.page.places !== places) setPlaces(list.page.places);
  const parent = list.page?.parent;
  const open = (to: string): void => setChoice({ text: to, isTyped: false });

  return (
    <FormDialog
      title="Add a folder"
      submit="Add"
      disabled={path === ''}
      onSubmit={() => commands.attach(path)}
      onClose={onClose}
    >
      <TextField
        label="Path"
        hint="Type it, or browse the machine that runs Syncscope. It is only ever read."
        placeholder="/media/usb0"
        value={text}
        onChange={(typed) => setChoice({ text: typed, isTyped: true })}
      />
      <div role="group" aria-label="Places" className="cluster">
        {places.map((place) => (
          <Button
            key={place.path}
            icon={PLACE_ICONS[place.kind]}
            className="max-w-full"
            aria-pressed={place.path === path}
            onClick={() => open(place.path)}
          >
            <MiddleCut text={place.name} />
          </Button>
        ))}
      </div>
      <div className="flex h-64 max-h-[32vh] flex-col overflow-hidden rounded-lg border border-line">
        <div className="flex shrink-0 items-center border-b border-line bg-raised/50 pr-3">
          <Button
            icon={CornerLeftUp}
            look="quiet"
            label="Up one folder"
            disabled={!parent}
            onClick={() => parent && open(parent)}
          />
          <MiddleCut text={list.page?.path ?? path} className="ml-1 font-medium" />
        </div>
        <PagedList what="folders" list={list} empty={<p className="p-4 text-muted">It holds no other folder.</p>}>
          {({ folders }) =>
            folders.map((folder) => (
              <Button
                key={folder.path}
                icon={folder.isMount ? Usb : Folder}
                look="quiet"
                className="!flex w-full !justify-start !rounded-none"
                onClick={() => open(folder.path)}
              >
                <MiddleCut text={folder.name} className="font-normal text-ink" />
              </Button>
            ))
          }
        </PagedList>
      </div>
    </FormDialog>
  );
}
