import type { ZodError } from 'zod';

/** The first thing wrong with a value, with the name of its key. */
export function describeIssue({ issues: [issue] }: ZodError): string {
  if (!issue) return 'it is not valid';
  const path = issue.path.map(String);
  if (issue.code === 'unrecognized_keys') {
    const names = issue.keys.slice(0, 5).map((key) => `"${[...path, key.slice(0, 80)].join('.')}"`);
    return `unknown key ${names.join(', ')}`;
  }
  const message = issue.message.replace(/^Invalid input: /, '').replace(/^[A-Z]/, (first) => first.toLowerCase());
  return path.length > 0 ? `"${path.join('.')}": ${message}` : message;
}
