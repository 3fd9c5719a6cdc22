// Imports logs of 1,000,000 lines into a running server, and times the API meanwhile. Needs `npm run build:server`.
import { setTimeout as sleep } from 'node:timers/promises';
import { plainSync, startServer, unitLine } from '@/server/testing';
import { memoryMb } from './process-memory';
import { quantile } from './statistics';

const LINES = 1_000_000;
const PROBE_EVERY_MS = 20;

export interface LogImportFigures {
  log: string;
  seconds: number;
  peakMb: number;
  /** GET /api/stores during the import. */
  apiP95Ms: number;
}

/** A sync with folder events on, of an even tree with this many folders under its root. */
function* walk(operation: number, folders: number): Generator<string> {
  const event = (name: string, folder: number, pass: number, counts = ''): string =>
    `MS_SYNC_FOLDER_${name}(Operation ID ${operation}; folder ${folder}, pass ${pass}${counts})`;
  yield unitLine('MS_SYNC_STARTED', operation);
  for (const [index, pass] of [1, 2, 4].entries()) {
    for (let folder = 1; folder <= folders + 1; folder += 1) {
      yield event('STARTED', folder, pass);
      yield event('COMPLETE', folder, pass, ', files 12, folders 0, playlists 1');
      if (folder > 1) yield event('CONTENTS_COMPLETE', folder, pass, ', folders 0');
    }
    yield event('CONTENTS_COMPLETE', 1, pass, `, folders ${folders}`);
    yield unitLine(`MS_${index + 1}PASSCOMPLETE`, operation);
  }
  yield unitLine('MS_SYNCCOMPLETE', operation);
}

const LOGS: Record<string, (operation: number) => Iterable<string>> = {
  'one long sync': (operation) => walk(operation, LINES / 9),
  'syncs of 100 folders': (operation) => walk(operation, 100),
  'syncs of five lines': plainSync,
};

function makeLog(sync: (operation: number) => Iterable<string>): Buffer {
  const lines: string[] = [];
  const start = Date.UTC(2026, 2, 9);
  for (let operation = 1; ; operation += 1) {
    for (const line of sync(operation)) {
      lines.push(`[${new Date(start + lines.length * 3).toISOString()}] ${line}\n`);
      if (lines.length === LINES) return Buffer.from(lines.join(''));
    }
  }
}

async function measure(log: string, body: Buffer): Promise<LogImportFigures> {
  const server = await startServer();
  try {
    const started = performance.now();
    let seconds: number | null = null;
    const imported = server.api.post('/api/imports', body).finally(() => {
      seconds = Math.round((performance.now() - started) / 100) / 10;
    });
    const waits: number[] = [];
    const probe = async (): Promise<void> => {
      for (; seconds === null; await sleep(PROBE_EVERY_MS)) {
        const asked = performance.now();
        await server.api.stores();
        waits.push(Math.round(performance.now() - asked));
      }
    };
    await Promise.all([imported, probe()]);
    return { log, seconds: seconds ?? 0, peakMb: memoryMb(server, 'VmHWM'), apiP95Ms: quantile(waits, 0.95) };
  } finally {
    await server.close();
  }
}

/** One row for each shape of log, each in a server of its own. */
export async function benchLogImport(): Promise<LogImportFigures[]> {
  const rows: LogImportFigures[] = [];
  for (const [log, sync] of Object.entries(LOGS)) rows.push(await measure(log, makeLog(sync)));
  return rows;
}
