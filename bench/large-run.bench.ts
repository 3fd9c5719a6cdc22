// A run of a million events on the server: its API, its exports, and forgetting it. The run is an imported unit's log.
import { join } from 'node:path';
import type { ImportResponse } from '@/lib/api/responses';
import { formatBytes, formatCount } from '@/lib/format/numbers';
import type { Run } from '@/lib/run/run';
import { Database } from '@/server/sqlite/driver';
import { logText, plainSync, startServer } from '@/server/testing';
import { ms, repeat, scaled, timed, type Table } from './case';
import { quantile } from './statistics';

/** Three events a folder, and an error in every third. */
function largeLog(folders: number): string {
  const [started = '', ...rest] = plainSync(1);
  const walk = Array.from({ length: folders }, (_, index) => {
    const folder = `Operation ID 1; folder ${index + 1}, pass 1`;
    return [
      `MS_SYNC_FOLDER_STARTED(${folder})`,
      ...(index % 3 === 0 ? [`MMSYNC_EVENT_SYNC_ERROR(read; opid: 1; param: ${index + 1})`] : []),
      `MS_SYNC_FOLDER_COMPLETE(${folder}, files 3, folders 0, playlists 0)`,
      `MS_SYNC_FOLDER_CONTENTS_COMPLETE(${folder}, folders 0)`,
    ];
  });
  return logText(
    [started, ...walk.flat(), ...rest].map((line, index) => `[${(index / 1000).toFixed(3).padStart(9)}] ${line}`),
  );
}

export async function measure(): Promise<Table> {
  const server = await startServer();
  const answerMs = (path: string): Promise<number> => timed(() => server.api.get(path));
  const { store, operation_id: id } = await server.api.post<ImportResponse>('/api/imports', largeLog(scaled(300_000)));
  const api = `/api/operations/${id}`;
  const { eventCount, lastSeq, counts } = await server.api.get<Run>(api);
  const rows: Table = [
    [`A run of ${formatCount(eventCount)} events and ${formatCount(counts.failed)} problems`, 'Result'],
  ];

  const paths = {
    'The run': '',
    'Its newest 1,000 events': `/events?before=${lastSeq + 1}`,
    'Its problems by reason': '/problems/groups',
    'The last page of its problems': `/problems?outcome=failed&offset=${counts.failed - 200}`,
  };
  for (const [name, path] of Object.entries(paths)) {
    rows.push([`${name}, p95`, ms(quantile(await repeat(40, () => answerMs(api + path)), 0.95))]);
  }
  for (const format of ['trace', 'html']) {
    const { text } = await server.api.request('GET', `${api}/export?format=${format}`);
    rows.push([`Its ${format} export`, formatBytes(Buffer.byteLength(text))]);
  }

  const journal = new Database(join(server.dataDir, 'journal.db'), { readonly: true });
  const isLeft = journal.prepare('SELECT 1 FROM events WHERE run = ? LIMIT 1');
  const forgotten = timed(() => server.api.delete(`/api/stores/${store}`));
  const waits: number[] = [];
  do waits.push(await answerMs('/healthz'));
  while (isLeft.get(id));
  rows.push(
    ['Forgetting it', ms(await forgotten)],
    ['The slowest answer until its last row has gone', ms(quantile(waits, 1))],
  );
  journal.close();
  await server.close();
  return rows;
}
