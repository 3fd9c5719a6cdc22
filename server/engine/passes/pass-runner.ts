import type { Pass } from '@/lib/events/passes';
import type { Folder, Region } from '../database/folder-rows';
import type { Amounts } from '../operation/updates';
import type { Volume } from '../volume/volume';

export interface PassRunner {
  readonly pass: Pass;
  /** Walks the operation's region on the main lane, with the folder events. */
  run(region: Region): Promise<void>;
  /** Takes one priority folder, without its subfolders, and returns what it wrote. */
  runFirst(folder: Folder, volume: Volume): Promise<Amounts>;
}
