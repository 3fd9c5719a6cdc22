import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** This module runs from the source tree or from dist/. */
function findRoot(from: string): string {
  return existsSync(join(from, 'package.json')) || dirname(from) === from ? from : findRoot(dirname(from));
}

export const PACKAGE_ROOT = findRoot(import.meta.dirname);

export function packageVersion(): string {
  return (JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8')) as { version: string }).version;
}

/** The built file of server/…/NAME.ts, for a name that ends so. */
export function threadEntry(name: `${string}-${'thread' | 'process'}`): string {
  return join(PACKAGE_ROOT, 'dist', `${name}.cjs`);
}
