import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { makeTrack } from '../demo/media';

/** Paths from a store's root, with each file's content. One that ends with `/` is an empty folder. */
export type Files = Record<string, Buffer | string>;

const made = new Set<string>();

/** A new empty folder, by its real path. `removeTempDirs` deletes it; so does the end of the process. */
export function tempDir(): string {
  if (!process.listeners('exit').includes(removeTempDirs)) process.on('exit', removeTempDirs);
  const dir = realpathSync(mkdtempSync(join(tmpdir(), 'syncscope-')));
  made.add(dir);
  return dir;
}

export function removeTempDirs(): void {
  for (const dir of made) rmSync(dir, { recursive: true, force: true, maxRetries: 3 });
  made.clear();
}

export function writeFiles(root: string, files: Files): void {
  for (const [path, content] of Object.entries(files)) {
    const isFolder = path.endsWith('/');
    mkdirSync(join(root, isFolder ? path : dirname(path)), { recursive: true });
    if (!isFolder) writeFileSync(join(root, path), content);
  }
}

/** A folder that holds these files. Its name becomes the store's name and id. */
export function tempStore(files: Files = {}, name = 'stick'): string {
  const root = join(tempDir(), name);
  mkdirSync(root);
  writeFiles(root, files);
  return root;
}

/** Tagged MP3s, from `Album 1/Track 1.mp3` on. The first is "Song 1.1" by "Band 1". */
export function albumFiles(albums: number, tracksEach: number): Files {
  const files: Files = {};
  for (let album = 1; album <= albums; album += 1) {
    for (let track = 1; track <= tracksEach; track += 1) {
      const tags = { title: `Song ${album}.${track}`, artist: `Band ${album}`, album: `Album ${album}`, track };
      files[`Album ${album}/Track ${track}.mp3`] = makeTrack('mp3', tags);
    }
  }
  return files;
}
