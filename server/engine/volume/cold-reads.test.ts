import { closeSync, constants, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { tempDir } from '@/server/testing';
import { ColdReads } from './cold-reads';

const content = Buffer.from(Uint32Array.from({ length: 150_001 }, (_, index) => index).buffer);

function openedAfterTrial(blocksRead: () => number) {
  const path = join(tempDir(), 'a.mp3');
  writeFileSync(path, content);
  const cold = new ColdReads(blocksRead);
  expect(cold.open(path, constants.O_RDONLY)).toBeNull();
  return cold.open(path, constants.O_RDONLY);
}

it('leaves files that are in the cache to the usual way', () => {
  expect(openedAfterTrial(() => 0)).toBeNull();
});

it('reads any range of a file that is not', ({ skip }) => {
  let blocks = 0;
  const file = openedAfterTrial(() => blocks++);
  if (!file) return skip('This system has no direct reads.');
  for (let at = 0; at < 300_000; at += 2000)
    expect(file.read(at, 2000).equals(content.subarray(at, at + 2000))).toBe(true);
  fc.assert(
    fc.property(fc.nat(content.length), fc.oneof(fc.nat(9000), fc.nat(700_000)), (position, length) =>
      file.read(position, length).equals(content.subarray(position, position + length)),
    ),
    { seed: 4 },
  );
  closeSync(file.fd);
});
