import { PASS } from '@/lib/events/passes';
import { MetadataRows } from '../database/metadata-rows';
import type { Sync } from '../operation/sync';
import { extensionOf, kindsByExtension } from '../volume/skip-rules';
import { ReadingPass } from './reading-pass';

/** Reads the tags, durations and picture sizes of audio, video and photo files. */
export function metadataPass(sync: Sync): ReadingPass {
  const { database, files, job, pace, time } = sync;
  const metadata = new MetadataRows(database.sql, time);
  const kinds = kindsByExtension(job.settings);
  return new ReadingPass(sync, {
    pass: PASS.metadata,
    rows: files,
    readAhead: 1024,
    kindOf({ raw }) {
      // A row may be older than the `extensions` setting.
      const kind = kinds.get(extensionOf(raw));
      return kind === undefined || kind === 'playlist' ? 'audio' : kind;
    },
    kindOfProblem: () => 'damaged',
    store({ id }, _folder, reading) {
      if (reading.kind === 'playlist') throw new Error('The metadata pass was given a playlist.');
      if (reading.kind === 'damaged') {
        metadata.storeDamage(id, reading.reason);
        return reading;
      }
      metadata.store(id, reading, id <= files.lastOldId || pace.interruptions > 0);
      return null;
    },
  });
}
