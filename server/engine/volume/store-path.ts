import { lstat, readdir } from 'node:fs/promises';
import { Refusal } from '../../refusal';
import type { Settings } from '../../settings/settings';
import { describeError } from '../../system-error';
import { matchKey } from '../../text/match-key';
import type { Target } from '../protocol';
import { entryType, systemPath } from './file-system';
import { limitMet } from './listing';
import { nameText, rawName } from './raw-names';
import { SkipRules, isNomediaMarker } from './skip-rules';

/** The names along a path that a user gave from the store's root. */
export function splitStorePath(path: string): string[] {
  const names: string[] = [];
  for (const name of path.split('/')) {
    if (name === '..' && names.pop() === undefined) throw new Refusal('bad-path', `${path} leaves the mediastore.`);
    if (name !== '..' && name !== '.' && name !== '') names.push(name);
  }
  return names;
}

/**
 * Finds a path as the medium spells it. Each name is looked up in its folder's listing: FAT would open `/music` for
 * `/Music`, and the sync would then index it twice.
 */
export async function findTarget(mountpath: string, path: string, settings: Settings): Promise<Target> {
  const names = splitStorePath(path);
  const refuse = (cause: string): Refusal => new Refusal('bad-path', `Cannot sync ${path}: ${cause}`);
  const rules = await SkipRules.load(settings);
  let folder = '/';
  for (const [depth, name] of names.entries()) {
    const entries = await readdir(systemPath(mountpath, folder), { withFileTypes: true, encoding: 'buffer' }).catch(
      (error: unknown) => Promise.reject(refuse(`${depth > 0 ? folder : mountpath}: ${describeError(error)}.`)),
    );
    const named = entries.map((entry) => {
      const raw = rawName(entry.name);
      return { raw, text: nameText(raw, settings.fallbackEncoding), type: entryType(entry) };
    });
    const key = matchKey(name);
    const entry = named.find(({ text }) => text === name) ?? named.find(({ text }) => matchKey(text) === key);
    if (!entry) throw refuse(`there is no "${name}" in ${folder} on this mediastore.`);
    if (named.some(({ raw }) => isNomediaMarker(raw))) throw refuse(`${folder} holds a .nomedia file.`);
    if (entry.type === 'link') {
      entry.type = await lstat(systemPath(mountpath, folder + entry.raw)).then(entryType, () => entry.type);
    }
    const omission = rules.omissionOf(entry, rules.kindOf(entry.raw));
    if (omission?.kind === 'junk') throw refuse(`"${name}" is never indexed. ${omission.reason}`);
    if (omission?.kind === 'limit' && entry.type === 'folder')
      throw refuse(`"${name}" is left out. ${omission.reason}`);
    if (entry.type === 'link') throw refuse(`"${name}" is a symbolic link, which may leave the mediastore.`);
    if (entry.type !== 'folder') {
      if (depth < names.length - 1) throw refuse(`"${name}" is not a folder.`);
      return { folder, file: entry.raw };
    }
    if (depth >= settings.limits.maxDepth) throw refuse(limitMet('FOLDER_DEPTH_LIMIT', settings).reason);
    folder += `${entry.raw}/`;
  }
  return { folder, file: null };
}
