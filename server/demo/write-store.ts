import { mkdir, readdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join, relative, sep } from 'node:path';
import type { Contents } from './stores';

/** Makes a folder hold exactly these files. Those already there keep their times, as they would on a real stick. */
export async function writeStore(root: string, contents: Contents): Promise<void> {
  await mkdir(root, { recursive: true });
  const folders = new Set<string>();
  for (const path of contents.keys()) {
    for (let folder = dirname(path); folder !== '.'; folder = dirname(folder)) folders.add(folder);
  }

  const present = new Set<string>();
  for (const entry of await readdir(root, { recursive: true, withFileTypes: true })) {
    const file = join(entry.parentPath, entry.name);
    const path = relative(root, file).split(sep).join('/').normalize('NFC');
    if (entry.isDirectory() ? folders.has(path) : contents.has(path)) present.add(path);
    else await rm(file, { recursive: true, force: true });
  }

  for (const folder of folders) await mkdir(join(root, folder), { recursive: true });
  for (const [path, make] of contents) {
    // A playlist keeps its name from round to round, but not its lines.
    if (present.has(path) && !/\.m3u8?$/.test(path)) continue;
    // Renamed into place, so that a kill leaves no half-written file to be taken for a whole one.
    await writeFile(`${root}.part`, make());
    await rename(`${root}.part`, join(root, path));
  }
}
