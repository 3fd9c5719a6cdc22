import { setImmediate as nextTurn } from 'node:timers/promises';
import { traceEvents } from '@/lib/export/chrome-trace';
import { PROBLEMS_CSV_HEADER, problemRow } from '@/lib/export/problems-csv';
import { runFileHeader } from '@/lib/export/run-file';
import { foldRun, openRun } from '@/lib/run/fold-run';
import { FolderTree } from '@/lib/run/folder-tree';
import type { Run } from '@/lib/run/run';
import { problemsIn } from '@/lib/run/replay';
import { parseEvent, type History } from '../journal/history';
import { eventPages } from '../journal/pages';
import { packageVersion } from '../package-root';

const TRACE_PIECE_LENGTH = 128 << 10;

interface ExportFormat {
  contentType: string;
  /** Ends the file's name. */
  suffix: string;
  /** The file in pieces, each read from the journal when the one before has been taken. */
  write(history: History, run: Run): AsyncGenerator<string>;
}

export const EXPORT_FORMATS = {
  jsonl: { contentType: 'application/x-ndjson; charset=utf-8', suffix: '.jsonl', write: writeRun },
  csv: { contentType: 'text/csv; charset=utf-8', suffix: '-problems.csv', write: writeProblems },
  trace: { contentType: 'application/json', suffix: '.trace.json', write: writeTrace },
} as const satisfies Record<string, ExportFormat>;

async function* writeRun(history: History, run: Run): AsyncGenerator<string> {
  yield `${runFileHeader(run.eventCount, packageVersion(), new Date())}\n`;
  for await (const page of eventPages(history, run)) yield page.map(({ event }) => `${event}\n`).join('');
}

async function* writeProblems(history: History, run: Run): AsyncGenerator<string> {
  yield PROBLEMS_CSV_HEADER;
  for await (const page of eventPages(history, run)) yield problemsIn(page.map(parseEvent)).map(problemRow).join('');
}

async function* writeTrace(history: History, run: Run): AsyncGenerator<string> {
  const tree = new FolderTree();
  let soFar: Run | undefined;
  for await (const page of eventPages(history, run)) {
    for (const event of page.map(parseEvent)) {
      soFar = event.type === 'SYNCSCOPE_RUN_OPENED' ? openRun(event) : soFar && foldRun(soFar, event);
      tree.apply(event, soFar?.position ?? 0);
    }
  }
  let [piece, separator] = ['{"displayTimeUnit":"ms","traceEvents":[', '\n'];
  for (const event of traceEvents(run, tree)) {
    piece += separator + JSON.stringify(event);
    separator = ',\n';
    if (piece.length < TRACE_PIECE_LENGTH) continue;
    yield piece;
    piece = '';
    await nextTurn();
  }
  yield `${piece}\n]}\n`;
}
