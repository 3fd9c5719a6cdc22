// "Where did the time go?"
import type { Spent } from '../events/types';
import { formatDuration } from '../format/time';
import type { Run, TimeSpent } from './run';
import { workMs } from './timing';

export const TIME_SPENT_LABEL: Record<keyof TimeSpent, string> = {
  waitingMs: 'waiting in the queue',
  mediumMs: 'waiting for the stick',
  parsingMs: 'parsing files',
  databaseMs: 'writing the database',
};

/** The engine's own measure, with the wait in the queue, which it does not see. */
export function timeSpentOf(run: Run, spent: Spent): Pick<Run, 'timeSpent' | 'timeSpentSummary'> {
  const { waiting, position } = run;
  const waitingMs = waiting ? Math.round(((waiting.to ?? position) - waiting.from) * 10) / 10 : 0;
  const timeSpent = { waitingMs, mediumMs: spent.mediumMs, parsingMs: spent.parsingMs, databaseMs: spent.databaseMs };
  const parts = Object.keys(TIME_SPENT_LABEL) as (keyof TimeSpent)[];
  const most = parts.reduce((a, b) => (timeSpent[b] > timeSpent[a] ? b : a));
  const wholeMs = workMs(run, { from: 0, to: null }, position);
  const partMs = Math.min(timeSpent[most], wholeMs);
  const [part, whole] = [formatDuration(partMs), formatDuration(wholeMs)];
  const [amount, unit] = part.split(' ');
  const share = `${/^\S+ \S+$/.test(whole) && whole.endsWith(` ${unit}`) ? amount : part} of ${whole}`;
  const opening = partMs * 2 >= wholeMs ? 'Mostly' : 'No one cause. The largest part was';
  return { timeSpent, timeSpentSummary: `${opening} ${TIME_SPENT_LABEL[most]}: ${share}` };
}
