import type { Store } from '@/lib/run/overview';
import { isOpen, type Run } from '@/lib/run/run';
import { runStatus } from '@/lib/run/status';
import { VERDICT_OF } from '@/lib/run/verdict';
import { printLine } from '@/lib/unit-log/print-line';
import type { Service } from '../service/service';
import type { SyncOptions } from './options';
import { summarize } from './sync-summary';
import { printable, printer, warn } from '../terminal';

const CLEAR_LINE = '\r\x1b[K';
/** A long line is cut at the margin: a wrapped one could not be cleared. */
const unwrapped = (text: string): string => `\x1b[?7l${text}\x1b[?7h`;

/** Prints while the sync runs, and returns what to do at its end. */
type Output = (service: Service) => (run: Run, store: Store) => void;

export const SYNC_OUTPUTS: Record<NonNullable<SyncOptions['format']>, Output> = {
  text({ journal }) {
    const terminal = process.stderr.isTTY ? process.stderr : null;
    journal.on('written', ({ runs: [run] }) => {
      if (!terminal || !run) return;
      const { headline, eta, path } = runStatus(run);
      const line = [headline, eta, path].filter((part) => part !== null).join('  ');
      terminal.write(CLEAR_LINE + (isOpen(run) && run.state !== 'pending' ? unwrapped(printable(line)) : ''));
    });
    return (run, store) => void printer(process.stdout)(summarize(run, store, journal.history).map(printable));
  },

  /** Everything that this process adds to the journal, so that the outputs of several syncs join up. */
  json({ journal }) {
    const print = printer(process.stdout);
    void print(journal.history.events(journal.openedAfter, -1, Infinity).map(({ event }) => event));
    journal.on('written', ({ texts }) => void print(texts));
    return warnOfFailure;
  },

  mmsyncclient({ journal }) {
    const print = printer(process.stdout);
    journal.on('written', ({ events }) => void print(events.flatMap((event) => printLine(event) ?? [])));
    return warnOfFailure;
  },
};

function warnOfFailure({ findings }: Run): void {
  for (const { kind, code, message } of findings) {
    if (VERDICT_OF[kind] === 'failed') warn(code ? `${message} (${code})` : message);
  }
}
