import { PASS } from '@/lib/events/passes';
import type { MediaKind } from '@/lib/media/fields';
import type { UnreadItem } from '../database/item-rows';
import { MetadataRows, type FileResult } from '../database/metadata-rows';
import { itemKinds } from '../volume/skip-rules';
import { ReadingPass, type Read } from './reading-pass';
import type { Sync } from './sync';

/** Reads the tags, durations and picture sizes of audio, video and photo files. */
export function metadataPass(sync: Sync): ReadingPass {
  const { database, files, job, names, pace, time } = sync;
  const metadata = new MetadataRows(database.sql, names, time);
  const kindOfName = itemKinds(job.settings);

  function kindOf({ raw }: UnreadItem): MediaKind {
    // A row may be older than the `extensions` setting.
    const kind = kindOfName(raw);
    return kind === undefined || kind === 'playlist' ? 'audio' : kind;
  }

  function resultOf({ item, reading }: Read): FileResult {
    if (reading.kind === 'playlist') throw new Error('The metadata pass was given a playlist.');
    const [found, problem] = reading.kind === 'damaged' ? [reading.partial, reading.reason] : [reading, null];
    return { fid: item.id, kind: found?.kind ?? kindOf(item), found, problem };
  }

  return new ReadingPass(sync, {
    pass: PASS.metadata,
    rows: files,
    readAhead: 1024,
    batch: 64,
    kindOf,
    failureOf: (_, reason) => ({ kind: 'damaged', reason }),
    store(folder, reads) {
      metadata.store(folder, reads.map(resultOf), files.lastOldId > 0 || pace.interruptions > 0);
      return reads.map(({ reading }) => (reading.kind === 'damaged' ? reading : null));
    },
  });
}
