// Writes DLT version 1 for tests and benchmarks, from the format's layout and apart from the reader.

export interface DltSpec {
  /** A text is a string argument. */
  args: (string | Buffer)[];
  uptimeMs?: number;
  /** When the logger stored it. */
  arrival?: number;
  /** Null leaves it out of the standard header. */
  ecu?: string | null;
  counter?: number;
  /** The extended header's first byte: 0x41 is a verbose log message. Null leaves that header out. */
  info?: number | null;
  bigEndian?: boolean;
}

export const DLT_ARRIVAL = Date.UTC(2026, 2, 9, 14);

export function dltNumber(value: number | bigint, size: number, bigEndian = false): Buffer {
  const bytes = Buffer.from(value.toString(16).padStart(size * 2, '0'), 'hex');
  return bigEndian ? bytes : bytes.reverse();
}

export function unsignedArgument(value: number | bigint, size: 1 | 2 | 4 | 8, bigEndian = false): Buffer {
  return Buffer.concat([dltNumber(0x41 + Math.log2(size), 4, bigEndian), dltNumber(value, size, bigEndian)]);
}

export function rawArgument(bytes: Buffer): Buffer {
  return Buffer.concat([dltNumber(0x400, 4), dltNumber(bytes.length, 2), bytes]);
}

/** As QNX's slog2 adapter forwards a line; with `loggedMs`, on its shipped settings. */
export function slog2Arguments(text: string, loggedMs?: number): DltSpec['args'] {
  const time = loggedMs === undefined ? [] : [unsignedArgument(BigInt(loggedMs) * 1_000_000n, 8)];
  return [
    ...time,
    unsignedArgument(9, 2),
    'mmsyncclient.77',
    'main',
    unsignedArgument(1, 2),
    unsignedArgument(5, 1),
    text,
  ];
}

/** A message as a daemon sends it. */
export function wireMessage(spec: DltSpec): Buffer {
  const { args, uptimeMs, ecu = 'HU01', counter = 0, info = 0x41, bigEndian = false } = spec;
  const payload = args.flatMap((arg) => {
    if (typeof arg !== 'string') return arg;
    const text = Buffer.from(`${arg}\0`);
    return [dltNumber(0x8200, 4, bigEndian), dltNumber(text.length, 2, bigEndian), text];
  });
  const body = Buffer.concat([
    Buffer.from(ecu?.padEnd(4, '\0') ?? ''),
    uptimeMs === undefined ? Buffer.alloc(0) : dltNumber(Math.round(uptimeMs * 10), 4, true),
    ...(info === null ? [] : [Buffer.of(info, args.length), Buffer.from('MSYNEVNT')]),
    ...payload,
  ]);
  const flags =
    0x20 + (info === null ? 0 : 1) + (bigEndian ? 2 : 0) + (ecu ? 4 : 0) + (uptimeMs === undefined ? 0 : 16);
  return Buffer.concat([Buffer.of(flags, counter % 256), dltNumber(body.length + 4, 2, true), body]);
}

/** A message as a .dlt file holds it. */
export function storedMessage(spec: DltSpec): Buffer {
  const { arrival = DLT_ARRIVAL } = spec;
  const time = [dltNumber(Math.floor(arrival / 1000), 4), dltNumber((arrival % 1000) * 1000, 4)];
  return Buffer.concat([Buffer.from('DLT\x01'), ...time, Buffer.from('RECV'), wireMessage(spec)]);
}

/** A message for each line, a second apart on the unit's clock. All arrive at once, as a backlog does. */
export function dltBacklog(lines: readonly string[], fromMs = 60_000, more: Partial<DltSpec> = {}): DltSpec[] {
  return lines.map((line, index) => ({ args: [line], uptimeMs: fromMs + index * 1000, counter: index, ...more }));
}

export function dltFile(specs: readonly DltSpec[]): Buffer {
  return Buffer.concat(specs.map(storedMessage));
}
