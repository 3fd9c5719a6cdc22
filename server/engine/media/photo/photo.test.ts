import { expect, it } from 'vitest';
import { be, bytes, le, zeros } from '@/server/demo/media/bytes';
import { exifOf, makeJpeg, makePng } from '@/server/demo/media/photo';
import { makeBmp, makeHeic, makeWebp } from '../fixtures/photos';
import { readAs, sparseSource } from '../fixtures/read-bytes';
import { PHOTO } from '../fixtures/samples';

const SIZE = { width: 66, height: 48 };

it('gives the size of a JPEG, not of the thumbnail inside it', async () => {
  const thumbnail = makeJpeg({ width: 8, height: 8 });
  const content = makeJpeg(PHOTO, bytes([0xff, 0xe2], be(2, thumbnail.length + 2), thumbnail), bytes([0xff, 0xff, 0]));
  expect(await readAs('jpg', content)).toEqual({ kind: 'photo', ...PHOTO });
});

it('keeps a photo whose Exif block is corrupt', async () => {
  const content = makeJpeg(PHOTO);
  content.writeUInt32BE(0xfffffff0, content.indexOf('MM') + 4);
  expect(await readAs('jpg', content)).toEqual({ kind: 'photo', ...SIZE, orientation: null, dateOriginal: null });
});

it('drops the date of a clock that was never set, and an orientation that does not exist', async () => {
  const content = makeJpeg({ ...SIZE, orientation: 9, dateOriginal: '0000-00-00T00:00:00' });
  expect(await readAs('jpg', content)).toMatchObject({ orientation: null, dateOriginal: null });
});

it('finds Exif after the pixels of a PNG', async () => {
  const [plain, exif] = [makePng(SIZE), exifOf(PHOTO)];
  const content = bytes(plain.subarray(0, -12), be(4, exif.length), 'eXIf', exif, zeros(4), plain.subarray(-12));
  expect(await readAs('png', content)).toMatchObject(PHOTO);
});

it.each(['lossy', 'lossless'] as const)('reads a plain %s WebP', async (form) => {
  expect(await readAs('webp', makeWebp(SIZE, form))).toMatchObject(SIZE);
});

it('reads a BMP whose rows run from the top down', async () => {
  expect(await readAs('bmp', makeBmp({ width: 66, height: -48 }))).toMatchObject(SIZE);
});

it('takes the orientation of a HEIC from its rotation when Exif has none', async () => {
  expect(await readAs('heic', makeHeic(SIZE, 3))).toMatchObject({ ...SIZE, orientation: 6 });
});

it('leaves out the padding of a HEIC with an odd width', async () => {
  expect(await readAs('heic', makeHeic({ width: 333, height: 48 }))).toMatchObject({ width: 333, height: 48 });
});

it('reads a TIFF whose directory lies 3 GB in', async () => {
  const directory = bytes(le(2, 2), le(2, 0x100, 4), le(4, 1, 70_000), le(2, 0x101, 3), le(4, 1, 48), zeros(4));
  const source = sparseSource(bytes('II*\0', le(4, 3e9 + 8)), 3e9, directory);
  expect(await readAs('tif', source)).toMatchObject({ width: 70_000, height: 48 });
});

it('reads a BigTIFF whose directory lies 6 GB in', async () => {
  const directory = bytes(be(8, 2), be(2, 0x100, 16), be(8, 1, 70_000), be(2, 0x101, 3), be(8, 1), be(2, 48, 0, 0, 0));
  const source = sparseSource(bytes('MM\0+', be(2, 8, 0), be(8, 6e9 + 16)), 6e9, directory);
  expect(await readAs('tif', source)).toMatchObject({ width: 70_000, height: 48 });
});
