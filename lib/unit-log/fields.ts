/** The line names an event, and this is why it cannot be read. */
export class UnreadableLine extends Error {}

/** A whole number, or two with a slash between them. Digits that run into letters or a fraction are not one. */
const NUMBER = /(?<![\d.])(0x[\da-f]+|-?\d+)(?:\s*\/\s*(\d+))?(?!\w|\.\d)/gi;

/** Labels are compared as their letters alone, in lower case. */
export function lettersOf(text: string): string {
  return text.toLowerCase().replace(/[^a-z]+/g, '');
}

/** What stands between an event's brackets, found by label, so that order, separators and added fields do not matter. */
export class Fields {
  readonly parts: string[];
  private readonly values = new Map<string, RegExpExecArray>();

  constructor(text: string) {
    this.parts = text.split(/[;,]/);
    for (const part of this.parts) {
      let from = 0;
      for (let match = NUMBER.exec(part); match; match = NUMBER.exec(part)) {
        const label = lettersOf(part.slice(from, match.index));
        if (!this.values.has(label)) this.values.set(label, match);
        from = NUMBER.lastIndex;
      }
    }
  }

  /** The number under the first of these labels that the line has. `''` finds a number with no label. */
  integer(labels: readonly string[]): number | undefined {
    return toInteger(this.find(labels)?.[1]);
  }

  count(labels: readonly string[]): number | undefined {
    const value = this.integer(labels);
    if (value !== undefined && value < 0) throw new UnreadableLine(`${value} cannot be an id or a count`);
    return value;
  }

  /** The second number of `files 3/14`. */
  total(labels: readonly string[]): number | undefined {
    return toInteger(this.find(labels)?.[2]);
  }

  /** Nanoseconds since the epoch do not fit a double, so they are divided before they become one. */
  milliseconds(labels: readonly string[]): number {
    const nanoseconds = this.find(labels)?.[1] ?? '0';
    const ms = Number(BigInt(nanoseconds) / BigInt(1_000_000));
    if (ms < 0 || !Number.isSafeInteger(ms)) throw new UnreadableLine('its timestamp is out of range');
    return ms;
  }

  private find(labels: readonly string[]): RegExpExecArray | undefined {
    for (const label of labels) {
      const match = this.values.get(label);
      if (match) return match;
    }
    return undefined;
  }
}

function toInteger(digits: string | undefined): number | undefined {
  if (digits === undefined) return undefined;
  // Adding zero turns -0 into 0.
  const value = Number(digits) + 0;
  if (!Number.isSafeInteger(value)) throw new UnreadableLine('a number in it is too large');
  return value;
}
