import { Damage, type FileWindow } from '../file-window';

export type ReadBytes = (position: number, length: number) => Buffer;

/**
 * Lends a file to a library. What the library throws is the content's fault, but a failure of the medium must come
 * out as it is, even if the library caught it and carried on.
 */
export async function withLibrary<T>(file: FileWindow, parse: (read: ReadBytes) => Promise<T>): Promise<T> {
  const failures: unknown[] = [];
  const read: ReadBytes = (position, length) => {
    try {
      return position >= file.size ? Buffer.alloc(0) : file.bytes(position, Math.min(length, file.size - position));
    } catch (error) {
      failures.push(error);
      throw error;
    }
  };
  const [outcome] = await Promise.allSettled([parse(read)]);
  if (failures.length > 0) throw failures[0];
  if (outcome.status === 'rejected')
    throw new Damage('Its headers are cut short or corrupt.', { cause: outcome.reason });
  return outcome.value;
}
