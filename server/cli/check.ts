import { open } from 'node:fs/promises';
import { eventCode } from '@/lib/events/catalogue';
import type { EventDraft, JournalEvent } from '@/lib/events/types';
import { DEFAULT_QNX } from '@/lib/unit-log/error-names';
import { Refusal } from '../refusal';
import { SavedFile } from '../sources/capture/saved-file';
import { checkFileSize } from '../sources/capture/limits';
import { describeError } from '../system-error';
import { CheckReport } from './check-report';
import type { CheckOptions } from './options';
import { printable, printer } from '../terminal';

/** Judges a log or an exported run. Sets the exit code to 0 or 1; input that cannot be read is a Refusal. */
export async function check(file: string, options: CheckOptions): Promise<void> {
  const name = file === '-' ? 'standard input' : file;
  let [runs, seq] = [0, 0];
  const saved = new SavedFile({
    store: 'log',
    storeName: name,
    qnx: options.qnx ?? DEFAULT_QNX,
    nextRunId: () => ++runs,
  });
  const report = new CheckReport();
  // With --json, standard output holds nothing but events.
  const [printEvents, printReport] = [printer(process.stdout), printer(process.stderr)];
  const say = (lines: string[]): Promise<void> => (options.json ? printReport : printEvents)(lines.map(printable));

  const take = async (drafts: EventDraft[]): Promise<void> => {
    const events = drafts.map(({ time, store, run, type, data, detail }) => {
      return { seq: ++seq, time, store, run, type, code: eventCode(type), data, detail } as JournalEvent;
    });
    if (options.json) await printEvents(events.map((event) => JSON.stringify(event)));
    await say(events.flatMap((event) => report.add(event, saved.kind === 'run')));
  };
  for await (const chunk of chunksOf(file, name)) await take(saved.push(chunk));
  await take(saved.end());
  await say(report.summary(saved.kind === 'log' ? saved.status('ended') : null));
  process.exitCode = report.failed ? 1 : 0;
}

async function* chunksOf(file: string, name: string): AsyncGenerator<Buffer> {
  try {
    const handle = file === '-' ? null : await open(file);
    if (handle) checkFileSize(`"${name}"`, (await handle.stat()).size);
    yield* (handle?.createReadStream() ?? process.stdin) as AsyncIterable<Buffer>;
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal('bad-path', `Cannot read "${name}": ${describeError(error)}.`);
  }
}
