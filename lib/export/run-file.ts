// An exported run: a header line, then the run's events as the journal holds them, one JSON object a line.
import { z } from 'zod';
import { MMSYNC_EVENTS, isMmsyncType, MMSYNC_TYPES, type SyncscopeType } from '../events/catalogue';
import { MMSYNC_PAYLOADS, SYNCSCOPE_PAYLOADS } from '../events/schemas';
import type { EventBody } from '../events/types';
import { plural } from '../format/numbers';

export const RUN_FILE_FORMAT = 'syncscope-run';
/** Raise it when a file may hold something that an earlier release would refuse or misread. */
export const RUN_FILE_VERSION = 1;

/** The others speak of a store or of the service, which a file has no say over. */
const RUN_TYPES = [
  'SYNCSCOPE_RUN_OPENED',
  'SYNCSCOPE_RUN_CLOSED',
  'SYNCSCOPE_FAULTS_SET',
  'SYNCSCOPE_PROGRESS',
  'SYNCSCOPE_PROBLEMS',
  'SYNCSCOPE_SUSPENDED',
  'SYNCSCOPE_RESUMED',
  'SYNCSCOPE_NOTE',
  'SYNCSCOPE_RULE_BROKEN',
  'SYNCSCOPE_FOLDERS_NAMED',
] as const satisfies SyncscopeType[];

/** The range of a JavaScript date. */
const time = z.number().min(-8.64e15).max(8.64e15);
const headerSchema = z.object({ format: z.literal(RUN_FILE_FORMAT), version: z.int().min(1) });
const countSchema = z.object({ events: z.int().min(1) });

const EVENT_SCHEMAS = new Map<unknown, z.ZodType>(
  [...MMSYNC_TYPES, ...RUN_TYPES].map((type) => {
    const envelope = z.object({ time, type: z.literal(type) });
    if (!isMmsyncType(type)) return [type, envelope.extend({ data: SYNCSCOPE_PAYLOADS[type] })];
    const { data, detail } = MMSYNC_PAYLOADS[MMSYNC_EVENTS[type].payload];
    return [type, envelope.extend({ data, detail: detail.optional() })];
  }),
);

export type RunFileEvent = EventBody & { time: number };

/** The file cannot be used. The message follows the file's name. */
export class BadRunFile extends Error {}

export function runFileHeader(events: number, syncscope: string, exportedAt: Date): string {
  return JSON.stringify({ format: RUN_FILE_FORMAT, version: RUN_FILE_VERSION, syncscope, exportedAt, events });
}

/** Whether a file with this first line is ours to judge. Other JSON may be a logger's, with a unit's lines inside. */
export function looksLikeRunFile(firstLine: string): boolean {
  return (
    /^\s*\{/.test(firstLine) &&
    /"format"\s*:|"seq"\s*:.*"type"\s*:\s*"(MMSYNC|SYNCSCOPE)_/.test(firstLine.slice(0, 1000))
  );
}

/** Checks an exported run line by line. Throws BadRunFile. */
export class RunFileReader {
  private expected: number | null = null;
  private count = 0;
  /** A line that is not JSON is damage if another follows, and a cut if none does. */
  private brokenLine: number | null = null;

  /** The event on this line; null for the header. */
  read(text: string, line: number): RunFileEvent | null {
    if (this.brokenLine !== null) throw new BadRunFile(`is damaged: line ${this.brokenLine} is not JSON.`);
    let value: unknown;
    try {
      value = JSON.parse(text);
    } catch {
      this.brokenLine = line;
      return null;
    }
    if (this.expected === null) {
      this.expected = readHeader(value);
      return null;
    }
    if (++this.count > this.expected) {
      throw new BadRunFile(`goes on at line ${line}, after the last event of its run. A file holds one run.`);
    }
    const event = readEvent(value, line);
    if ((event.type === 'SYNCSCOPE_RUN_OPENED') !== (this.count === 1)) {
      throw new BadRunFile(`is damaged at line ${line}: a run has one SYNCSCOPE_RUN_OPENED, as its first event.`);
    }
    return event;
  }

  end(): void {
    if (this.expected === null) throw new BadRunFile('is cut short in its first line. Export the run again.');
    if (this.count < this.expected) {
      const held = `${this.count} of its ${plural(this.expected, 'event')}`;
      throw new BadRunFile(`is cut short: it holds ${held}. Export the run again.`);
    }
    if (this.brokenLine !== null) throw new BadRunFile(`is damaged: line ${this.brokenLine} is not JSON.`);
  }
}

function readHeader(value: unknown): number {
  const header = headerSchema.safeParse(value);
  if (!header.success) {
    const expected = `{"format":"${RUN_FILE_FORMAT}","version":${RUN_FILE_VERSION},…}`;
    throw new BadRunFile(`is JSON, but not a run exported by Syncscope, whose first line is ${expected}.`);
  }
  if (header.data.version > RUN_FILE_VERSION) {
    const versions = `format version ${header.data.version}; this one reads up to ${RUN_FILE_VERSION}`;
    throw new BadRunFile(`was exported by a newer Syncscope (${versions}). Upgrade to open it.`);
  }
  const count = countSchema.safeParse(value);
  if (!count.success) throw new BadRunFile('is damaged: its first line does not say how many events follow.');
  return count.data.events;
}

function readEvent(value: unknown, line: number): RunFileEvent {
  const schema = EVENT_SCHEMAS.get(typeof value === 'object' && value !== null && 'type' in value ? value.type : null);
  if (!schema) throw new BadRunFile(`is damaged at line ${line}: its type is not that of an event in a run.`);
  const result = schema.safeParse(value);
  if (result.success) return result.data as RunFileEvent;
  const [issue] = result.error.issues;
  throw new BadRunFile(`is damaged at line ${line}: ${issue?.path.join('.')}: ${issue?.message}.`);
}
