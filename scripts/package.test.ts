import { readFileSync, readdirSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { intersects, subset } from 'semver';
import { describe, expect, it } from 'vitest';

const read = (name: string) => readFileSync(new URL(`../${name}`, import.meta.url), 'utf8');
const manifest = JSON.parse(read('package.json'));
type Locked = {
  optional?: boolean;
  inBundle?: boolean;
  resolved?: string;
  integrity?: string;
  engines: { node: string };
};
const locked: Record<string, Locked> = JSON.parse(read('package-lock.json')).packages;
const ours = manifest.engines.node;

describe('the Nodes that package.json names', () => {
  it('are accepted by every package that an install needs', () => {
    const needed = Object.entries(locked).filter(([, { optional, engines }]) => !optional && engines?.node);
    expect(needed.length).toBeGreaterThan(100);
    expect(needed.filter(([, { engines }]) => !subset(ours, engines.node)).map(([path]) => path)).toEqual([]);
  });

  it('each have a version of SQLite', () => {
    for (const range of ours.split('||')) {
      // Version 13 names Node 22, but crashes on any that lacks Node-API 10.
      expect(intersects(range, '>=22 <22.14')).toBe(false);
      const name = intersects(range, '<22') ? 'better-sqlite3' : 'better-sqlite3-13';
      expect(subset(range, locked[`node_modules/${name}`]!.engines.node), `${name} on ${range}`).toBe(true);
    }
  });

  it('are those that the README names', () => {
    const lowest = [...ours.matchAll(/(\d+)\.(\d+)\.0/g)].map(([, major, minor]) =>
      minor === '0' ? major : `${major}.${minor}`,
    );
    for (const version of lowest) expect(read('README.md')).toMatch(new RegExp(`Node .*\\b${version}\\b`));
  });
});

it('locks each package by its version and checksum, and names no registry', () => {
  const loose = Object.entries(locked).filter(([path, it]) => path && !it.inBundle && (it.resolved || !it.integrity));
  expect(loose.map(([path]) => path)).toEqual([]);
});

it('depends on each package that the built server loads, since an install leaves the others out', () => {
  const bundles = readdirSync(new URL('../dist', import.meta.url)).filter((name) => name.endsWith('.cjs'));
  const calls = bundles.flatMap((name) => [
    ...read(`dist/${name}`).matchAll(/(?:\brequire|\bimport|\(__filename\))\("((?:@[\w.-]+\/)?[\w-][\w.:-]*)/g),
  ]);
  const packages = [...new Set(calls.map(([, name]) => name!))].filter((name) => !isBuiltin(name));
  expect(packages).toContain('commander');
  expect(packages.filter((name) => !(name in manifest.dependencies))).toEqual([]);
});
