import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { mkdir, open, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { Refusal } from '../../refusal';
import { describeError } from '../../system-error';
import { MAX_UPLOADS_AT_ONCE } from '../capture/limits';

/** Room on disk for uploads, so that a file is known to be whole before any of it is used. */
export class Spool {
  private readonly dir: string;
  private users = 0;

  /** Clears what an earlier process left behind. */
  constructor(dataDir: string) {
    this.dir = join(dataDir, 'uploads');
    rmSync(this.dir, { recursive: true, force: true });
  }

  /** Lends `use` a path. The file, and any that SQLite puts beside it, is gone when `use` ends. */
  async withFile<T>(use: (path: string) => Promise<T>): Promise<T> {
    if (this.users >= MAX_UPLOADS_AT_ONCE) {
      throw new Refusal('too-many', `${MAX_UPLOADS_AT_ONCE} files are being read already. Send this one after them.`);
    }
    const dir = join(this.dir, randomUUID());
    this.users += 1;
    try {
      await stored(mkdir(dir, { recursive: true }));
      return await use(join(dir, 'file'));
    } finally {
      this.users -= 1;
      await rm(dir, { recursive: true, force: true });
    }
  }
}

/** Writes each chunk to the file, and passes it on. */
export async function* saving(path: string, body: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const file = await stored(open(path, 'w'));
  try {
    for await (const chunk of body) {
      await stored(file.appendFile(chunk));
      yield chunk;
    }
  } finally {
    await file.close();
  }
}

/** `inspect` sees each chunk, and may throw. */
export async function save(path: string, body: AsyncIterable<Buffer>, inspect: (chunk: Buffer) => void): Promise<void> {
  for await (const chunk of saving(path, body)) inspect(chunk);
}

async function stored<T>(write: Promise<T>): Promise<T> {
  try {
    return await write;
  } catch (error) {
    throw new Refusal('storage', `Cannot keep the file in the data folder: ${describeError(error)}.`);
  }
}
