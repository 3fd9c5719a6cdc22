import type { SyncRequest } from '@/lib/api/requests';
import { PASS, PASS_NAMES, type PassName } from '@/lib/events/passes';
import type { Faults, SyncScope } from '@/lib/events/types';
import type { Job, Target } from '../engine/protocol';
import { isNotAnswering, notAnswering, probe } from '../engine/volume/probe';
import { pathText, type RawPath } from '../engine/volume/raw-names';
import { splitStorePath } from '../engine/volume/store-path';
import { Refusal } from '../refusal';
import type { Settings } from '../settings/settings';

/** What a sync request asks for, with its path found on the medium. */
export async function scopeOf(
  mountpath: string,
  { path = '/', passes = [...PASS_NAMES], recursive = true, force = false }: SyncRequest,
  settings: Settings,
  faults?: Faults,
): Promise<{ scope: SyncScope; target: Target }> {
  const target = await targetOf(mountpath, path, settings, faults);
  const isAsked = (name: PassName): boolean =>
    typeof passes === 'number' ? (passes & PASS[name]) !== 0 : passes.includes(name) || passes.includes(PASS[name]);
  const scope = {
    path: pathText(target.folder + (target.file ?? ''), settings.fallbackEncoding),
    passes: PASS_NAMES.filter(isAsked),
    recursive: recursive && target.file === null,
    force,
    reset: false,
  };
  return { scope, target };
}

/** The folder that a priority request names. It has to be one that the operation would get to by itself. */
export async function priorityFolder({ store, scope, target, faults, settings }: Job, path: string): Promise<RawPath> {
  const { folder, file } = await targetOf(store.mountpath, path, settings, faults);
  if (file !== null) throw new Refusal('bad-path', `${path} is a file, and only a folder can be given priority.`);
  const isInside = scope.recursive
    ? folder.startsWith(target.folder)
    : folder === target.folder && target.file === null;
  if (!isInside) throw new Refusal('bad-path', `${path} is not part of this sync, which covers only ${scope.path}.`);
  return folder;
}

/** A path from the store's root, in the form in which the engine compares it. */
export function faultPath(path: string): string {
  const names = splitStorePath(path);
  return `/${names.join('/')}${names.length > 0 && path.endsWith('/') ? '/' : ''}`;
}

/** A path is from the store's root. Failing that, it may be a whole one, as a shell completes it. */
async function targetOf(mountpath: string, path: string, settings: Settings, faults?: Faults): Promise<Target> {
  if (splitStorePath(path).length === 0) return { folder: '/', file: null };
  if (faults?.locked) throw notAnswering(mountpath);
  return probe('findTarget', mountpath, path, settings).catch((error: unknown) => {
    if (isNotAnswering(error) || !`${path}/`.startsWith(`${mountpath}/`)) throw error;
    return probe('findTarget', mountpath, path.slice(mountpath.length), settings);
  });
}
