import { expect, it } from 'vitest';
import { readAs } from '@/server/engine/media/fixtures/read-bytes';
import { makeCover } from './photo';

it('makes a JPEG of exactly the size asked for, also where one comment is just not enough', async () => {
  const sizes = [200, 2 * 1024 * 1024, ...Array.from({ length: 200 }, (_, step) => 65_600 + step)];
  for (const size of sizes) {
    const cover = makeCover(size);
    expect(cover).toHaveLength(size);
    expect(await readAs('jpg', cover)).toMatchObject({ width: 32, height: 32 });
  }
});
