// A process that serves a disk image at the pace of a USB 2 stick, as a FUSE mount of one file.
// It speaks the kernel's protocol (linux/fuse.h) itself, as npm's bindings need a compiler and libfuse.
import { execFileSync } from 'node:child_process';
import { fstatSync, openSync, readSync, writeSync } from 'node:fs';
import { constants } from 'node:os';
import { bytes, le, zeros } from '@/server/demo/media/bytes';

const OPCODE = { getattr: 3, open: 14, read: 15, init: 26 };
/** FORGET, INTERRUPT and BATCH_FORGET. */
const UNANSWERED = [2, 36, 42];
const REQUEST_HEADER_BYTES = 40;
const READ_ONLY_FILE = 0o100444;
const BYPASS_CACHE = 1;
const LARGEST_REQUEST_BYTES = 128 * 1024;

const [imagePath = '', mountPath = '', requestMs, bytesPerMs] = process.argv.slice(2);
const image = openSync(imagePath, 'r');
const fuse = openSync('/dev/fuse', 'r+');
const sleeper = new Int32Array(new SharedArrayBuffer(4));

function read(request: Buffer): Buffer {
  const data = Buffer.alloc(request.readUInt32LE(16));
  const due = performance.now() + Number(requestMs) + data.length / Number(bytesPerMs);
  const length = readSync(image, data, 0, data.length, request.readBigUInt64LE(8));
  Atomics.wait(sleeper, 0, 0, due - performance.now());
  return data.subarray(0, length);
}

/** Null for a request that it does not know. */
function answer(opcode: number, request: Buffer): Buffer | null {
  if (opcode === OPCODE.read) return read(request);
  if (opcode === OPCODE.init) return bytes(le(4, 7, 22, 0, 0, 0, 4096));
  if (opcode === OPCODE.open) return bytes(zeros(8), le(4, BYPASS_CACHE, 0));
  if (opcode !== OPCODE.getattr) return null;
  const attributes = bytes(le(8, 1, fstatSync(image).size), zeros(44), le(4, READ_ONLY_FILE, 1), zeros(20));
  return bytes(le(8, 3600), zeros(8), attributes);
}

const options = `fd=3,rootmode=${READ_ONLY_FILE.toString(8)},user_id=0,group_id=0,ro`;
execFileSync('mount', ['-i', '-c', '-t', 'fuse', '-o', options, 'cold', mountPath], { stdio: [0, 1, 2, fuse] });
writeSync(1, 'mounted\n');

const request = Buffer.alloc(LARGEST_REQUEST_BYTES);
for (;;) {
  try {
    readSync(fuse, request);
  } catch {
    // It has been unmounted.
    break;
  }
  const opcode = request.readUInt32LE(4);
  if (UNANSWERED.includes(opcode)) continue;
  const body = answer(opcode, request.subarray(REQUEST_HEADER_BYTES));
  const status = body ? 0 : -constants.errno.ENOSYS >>> 0;
  writeSync(fuse, bytes(le(4, 16 + (body?.length ?? 0), status), request.subarray(8, 16), body ?? ''));
}
