import { setImmediate as nextTurn } from 'node:timers/promises';
import { FolderSlices, traceEvents } from '@/lib/export/chrome-trace';
import { PROBLEMS_HEADER, problemRow, verdictHeader } from '@/lib/export/problems-csv';
import { runFileHeader } from '@/lib/export/run-file';
import { applyEvent, openRun } from '@/lib/run/fold-run';
import type { Run } from '@/lib/run/run';
import { parseEvent, type History } from '../journal/history';
import { eventPages, problemPages } from '../journal/pages';
import { packageVersion } from '../package-root';
import { Evidence } from './evidence';
import { junitXml } from './junit';
import { reportHtml } from './report';

const TRACE_PIECE_LENGTH = 128 << 10;
const CSV = 'text/csv; charset=utf-8';

export interface ExportFormat {
  contentType: string;
  /** Ends the file's name. */
  suffix: (run: Run) => string;
  /** The file in pieces, each read from the journal when the one before has been taken. */
  write: (history: History, run: Run) => AsyncIterable<string> | Iterable<string>;
}

export const EXPORT_FORMATS = {
  jsonl: { contentType: 'application/x-ndjson; charset=utf-8', suffix: () => '.jsonl', write: writeRun },
  // Programs rely on the five columns of the first, so the verdict has a format of its own.
  csv: { contentType: CSV, suffix: () => '-problems.csv', write: writeProblems },
  'csv-verdict': {
    contentType: CSV,
    suffix: ({ verdict }) => `-${verdict ?? 'open'}-problems.csv`,
    write: (history, run) => writeProblems(history, run, run.verdict ?? 'open'),
  },
  trace: { contentType: 'application/json', suffix: () => '.trace.json', write: writeTrace },
  html: { contentType: 'text/html; charset=utf-8', suffix: () => '-report.html', write: writeReport },
  junit: {
    contentType: 'application/xml; charset=utf-8',
    suffix: () => '-junit.xml',
    write: (_, run) => [junitXml([run])],
  },
} satisfies Record<string, ExportFormat>;

async function* writeRun(history: History, run: Run): AsyncGenerator<string> {
  yield `${runFileHeader(run, packageVersion(), new Date())}\n`;
  for await (const page of eventPages(history, run)) yield page.map(({ event }) => `${event}\n`).join('');
}

async function* writeProblems(history: History, run: Run, verdict?: string): AsyncGenerator<string> {
  yield verdict === undefined ? PROBLEMS_HEADER : verdictHeader(run);
  for await (const page of problemPages(history, run))
    yield page.map((problem) => problemRow(problem, verdict)).join('');
}

async function* writeReport(history: History, run: Run): AsyncGenerator<string> {
  const evidence = new Evidence();
  for await (const page of eventPages(history, run)) evidence.take(page.map(parseEvent));
  yield reportHtml(evidence.all);
}

async function* writeTrace(history: History, run: Run): AsyncGenerator<string> {
  const folders = new FolderSlices();
  let soFar: Run | undefined;
  for await (const page of eventPages(history, run)) {
    for (const event of page.map(parseEvent)) {
      if (soFar) applyEvent(soFar, event);
      else if (event.type === 'SYNCSCOPE_RUN_OPENED') soFar = openRun(event);
      folders.apply(event, soFar?.position ?? 0);
    }
  }
  let [piece, separator] = ['{"displayTimeUnit":"ms","traceEvents":[', '\n'];
  for (const event of traceEvents(run, folders)) {
    piece += separator + JSON.stringify(event);
    separator = ',\n';
    if (piece.length < TRACE_PIECE_LENGTH) continue;
    yield piece;
    piece = '';
    await nextTurn();
  }
  yield `${piece}\n]}\n`;
}
