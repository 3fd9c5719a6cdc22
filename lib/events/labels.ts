/** What a rig says about a run, such as `{ build: '4711' }`. */
export type Labels = Record<string, string>;

const MAX_LABELS = 32;
const MAX_VALUE_LENGTH = 256;
/** It starts with a letter or a digit, which keeps `__proto__` out. */
const KEY = /^[\p{L}\p{N}][^=\p{Cc}]{0,63}$/u;

/** What is wrong with these labels, if anything. */
export function faultOfLabels(labels: Labels): string | null {
  const entries = Object.entries(labels);
  if (entries.length > MAX_LABELS) return `A run takes at most ${MAX_LABELS} labels.`;
  if (entries.some(([key]) => !KEY.test(key))) {
    return "A label's key starts with a letter or a digit, has at most 64 characters, and holds no = or line break.";
  }
  const isTooLong = entries.some(([, value]) => value.length > MAX_VALUE_LENGTH);
  return isTooLong ? `A label's value has at most ${MAX_VALUE_LENGTH} characters.` : null;
}

/** From texts such as `build=4711`; of two with one key, the later counts. Gives a sentence for any that is wrong. */
export function parseLabels(texts: readonly string[]): Labels | string {
  if (texts.some((text) => !text.includes('='))) return 'A label is KEY=VALUE, such as build=4711.';
  const labels = Object.fromEntries(
    texts.map((text) => [text.slice(0, text.indexOf('=')), text.slice(text.indexOf('=') + 1)]),
  );
  return faultOfLabels(labels) ?? labels;
}
