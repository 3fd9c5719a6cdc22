// Linux reads 16 KB for a file's first bytes, and more once two reads are neighbours. Node cannot ask it not to, except
// by O_DIRECT. On the cold model that takes a first sync from 30 MB to 16, and a fifth off its time on the medium.
import { closeSync, constants, openSync, readSync } from 'node:fs';
import { errorCode } from '../../system-error';

/** Direct reads must start and end on the medium's blocks, which are rarely larger than this. */
const BLOCK_BYTES = 4096;
const WASM_PAGE_BYTES = 65_536;
const LARGEST_READ_BYTES = 4 * WASM_PAGE_BYTES;
/** Cached files are many times faster through the cache, so one file in so many shows whether they are. */
const FILES_PER_TRIAL = { least: 32, most: 256 };

// Node's types leave out what is declared for browsers alone.
declare const WebAssembly: { Memory: new (limits: { initial: number }) => { buffer: ArrayBuffer } };

type Read = (position: number, length: number) => Buffer;

/** Opens files past the page cache for as long as they turn out not to be in it. */
export class ColdReads {
  private isPossible = process.platform === 'linux';
  private isCold = false;
  private turn = 0;
  private turns = FILES_PER_TRIAL.least;
  private blocksBeforeTrial = 0;
  private aligned: Buffer | undefined;

  /** `blocksRead` counts what this process has had to fetch from any disk. */
  constructor(private readonly blocksRead = (): number => process.resourceUsage().fsRead) {}

  /** Null if the file should be opened in the usual way. */
  open(path: string | Buffer, flags: number, always = false): { fd: number; read: Read } | null {
    if (!this.isPossible || !(always || this.isDue())) return null;
    let fd: number;
    try {
      // WebAssembly's is the only memory that is promised to start on a page.
      this.aligned ??= Buffer.from(new WebAssembly.Memory({ initial: LARGEST_READ_BYTES / WASM_PAGE_BYTES }).buffer);
      fd = openSync(path, flags | constants.O_DIRECT);
    } catch (error) {
      // Any other error is the file's own, and the usual way meets it too.
      if (errorCode(error) === 'EINVAL' || error instanceof RangeError) this.isPossible = false;
      return null;
    }
    const { aligned } = this;
    const readBlocks = (position: number, length: number): Buffer => {
      try {
        return aligned.subarray(0, readSync(fd, aligned, 0, length, position));
      } catch (error) {
        if (errorCode(error) !== 'EINVAL') throw error;
        // This file system takes the flag, and refuses the read.
        this.isPossible = false;
        const plain = openSync(path, flags);
        try {
          return aligned.subarray(0, readSync(plain, aligned, 0, length, position));
        } finally {
          closeSync(plain);
        }
      }
    };
    return { fd, read: keepingBlocks(readBlocks) };
  }

  private isDue(): boolean {
    const { turn } = this;
    this.turn = (turn + 1) % this.turns;
    if (turn === 0) this.blocksBeforeTrial = this.blocksRead();
    if (turn === 1) {
      this.isCold = this.blocksRead() > this.blocksBeforeTrial;
      this.turns = this.isCold ? FILES_PER_TRIAL.least : Math.min(FILES_PER_TRIAL.most, this.turns * 2);
    }
    return turn > 0 && this.isCold;
  }
}

/** Keeps the blocks that it has read, as the cache would have. */
function keepingBlocks(readBlocks: Read): Read {
  const blocks = new Map<number, Buffer>();
  const fetch = (first: number, wanted: number): void => {
    // A reader that goes straight on is read ahead by as much as it has come.
    let run = 0;
    while (run * BLOCK_BYTES < LARGEST_READ_BYTES && blocks.has(first - 1 - run)) run++;
    const last = wanted + run;
    let count = 1;
    while (first + count <= last && !blocks.has(first + count) && count * BLOCK_BYTES < LARGEST_READ_BYTES) count++;
    const bytes = Buffer.from(readBlocks(first * BLOCK_BYTES, count * BLOCK_BYTES));
    for (let index = 0; index < count; index++) {
      blocks.set(first + index, bytes.subarray(index * BLOCK_BYTES, (index + 1) * BLOCK_BYTES));
    }
  };
  return (position, length) => {
    const [first, last] = [Math.floor(position / BLOCK_BYTES), Math.floor((position + length - 1) / BLOCK_BYTES)];
    const pieces: Buffer[] = [];
    for (let block = first; block <= last; block++) {
      if (!blocks.has(block)) fetch(block, last);
      pieces.push(blocks.get(block) ?? Buffer.alloc(0));
    }
    const offset = position - first * BLOCK_BYTES;
    return Buffer.concat(pieces).subarray(offset, offset + length);
  };
}
