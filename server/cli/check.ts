import { createReadStream } from 'node:fs';
import { eventCode } from '@/lib/events/catalogue';
import type { EventDraft, JournalEvent } from '@/lib/events/types';
import { DEFAULT_QNX } from '@/lib/unit-log/error-names';
import { Refusal } from '../refusal';
import { unpacked } from '../sources/capture/file-kinds';
import { SavedFile, termsOf } from '../sources/capture/saved-file';
import { describeError } from '../system-error';
import { printable, printer } from '../terminal';
import { CheckReport } from './check-report';
import { settingsOf, type CheckOptions } from './options';
import { withResults } from './results';

/** Judges a log or an exported run. Sets the exit code to 0 or 1; input that cannot be read is a Refusal. */
export async function check(file: string, options: CheckOptions): Promise<void> {
  await withResults(options, file, (record) => readAndReport(file, options, record));
}

async function readAndReport(
  file: string,
  options: CheckOptions,
  record: (events: readonly JournalEvent[]) => void,
): Promise<void> {
  const name = file === '-' ? 'standard input' : file;
  const terms = termsOf(options.label, (await settingsOf(options)).budgets);
  let [runs, seq] = [0, 0];
  const qnx = options.qnx ?? DEFAULT_QNX;
  const saved = new SavedFile({ store: 'log', storeName: name, qnx, terms, nextRunId: () => ++runs });
  const report = new CheckReport(terms.budgets !== undefined);
  // With --json, standard output holds nothing but events.
  const [printEvents, printReport] = [printer(process.stdout), printer(process.stderr)];
  const say = (lines: string[]): Promise<void> => (options.json ? printReport : printEvents)(lines.map(printable));

  const take = async (drafts: EventDraft[]): Promise<void> => {
    const events = drafts.map(({ time, store, run, type, data, detail }) => {
      return { seq: ++seq, time, store, run, type, code: eventCode(type), data, detail } as JournalEvent;
    });
    record(events);
    if (options.json) await printEvents(events.map((event) => JSON.stringify(event)));
    await say(events.flatMap((event) => report.add(event)));
  };
  for await (const chunk of unpacked(chunksOf(file, name), name)) await take(saved.push(chunk));
  await take(saved.end());
  await say(report.summary(saved.isLog ? saved.status('ended') : null));
  process.exitCode = report.failed ? 1 : 0;
}

async function* chunksOf(file: string, name: string): AsyncGenerator<Buffer> {
  try {
    yield* (file === '-' ? process.stdin : createReadStream(file)) as AsyncIterable<Buffer>;
  } catch (error) {
    throw new Refusal('bad-path', `Cannot read "${name}": ${describeError(error)}.`);
  }
}
