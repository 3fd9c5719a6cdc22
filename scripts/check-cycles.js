// Fails if folders import each other in a circle. Imports of types count. Tests and their fixtures may import what they like.
import { posix } from 'node:path';
import { cruise } from 'dependency-cruiser';
import { ROOT } from './checkout.js';

/** @typedef {{ from: string, to: string }} Import */

process.chdir(ROOT);
const { output } = await cruise(
  ['app', 'bench', 'components', 'e2e', 'lib', 'scripts', 'server'],
  {
    tsPreCompilationDeps: true,
    exclude: '^node_modules/|/fixtures/|\\.(test|spec)\\.tsx?$',
    skipAnalysisNotInRules: true,
  },
  { alias: { '@': ROOT } },
);
if (typeof output === 'string') throw new Error(output);
/** @type {Import[]} */
const imports = output.modules.flatMap(({ source, dependencies }) =>
  dependencies
    .filter(({ coreModule, couldNotResolve }) => !coreModule && !couldNotResolve)
    .map(({ resolved }) => ({ from: source, to: resolved })),
);
if (imports.length === 0) throw new Error('No import was found, so nothing was checked.');

/**
 * A shortest circle through each folder that is on one, as the imports that make it.
 * @param {(file: string) => string} folderOf
 */
function circles(folderOf) {
  /** @type {Map<string, Map<string, Import>>} */
  const graph = new Map();
  for (const one of imports) {
    const [from, to] = [folderOf(one.from), folderOf(one.to)];
    if (from === to) continue;
    if (!graph.has(from)) graph.set(from, new Map());
    graph.get(from)?.set(to, one);
  }
  return [...graph.keys()].flatMap((start) => {
    const ways = new Map([[start, /** @type {Import[]} */ ([])]]);
    for (const [folder, way] of ways) {
      for (const [next, one] of graph.get(folder) ?? []) {
        if (next === start) return [[...way, one]];
        if (!ways.has(next)) ways.set(next, [...way, one]);
      }
    }
    return [];
  });
}

// At a depth of 2, all under server/engine is one folder. At the greatest, each folder stands for its own files.
const deepest = Math.max(...imports.map(({ from }) => from.split('/').length));
const found = Array.from({ length: deepest }, (_, index) =>
  circles((file) =>
    posix
      .dirname(file)
      .split('/', index + 1)
      .join('/'),
  ),
);
const reports = found.flat().map((circle) => circle.map(({ from, to }) => `  ${from} imports ${to}`).sort());
for (const report of new Set(reports.map((lines) => lines.join('\n'))))
  console.log(`A cycle between folders:\n${report}`);
if (reports.length > 0) process.exitCode = 1;
else console.log(`${imports.length} imports make no cycle between folders.`);
